-- Typst ignores a span's class, so a verdict becomes a call to the template's function of that name.
function Span(span)
  local class = span.classes[1]
  if FORMAT == "typst" and (class == "passes" or class == "fails") then
    return { pandoc.RawInline("typst", "#" .. class .. "["), table.unpack(span.content .. { pandoc.RawInline("typst", "]") }) }
  end
  if class == nil then
    return span.content
  end
end

-- Pandoc leaves Typst's shorthands for dashes and dots unescaped; inside a string they stay as typed.
function Str(word)
  if FORMAT == "typst" and (word.text:find("%-[-?]") or word.text:find("...", 1, true)) then
    return pandoc.RawInline("typst", '#("' .. word.text:gsub('[\\"]', "\\%0") .. '");')
  end
end
