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

-- The first pages stand alone, so the table of contents starts a new one.
function Pandoc(document)
  local title = pandoc.utils.stringify(document.meta.contents or "")
  return document:walk({
    Para = function(paragraph)
      local first = paragraph.content[1]
      if FORMAT == "typst" and #paragraph.content == 1 and first.t == "Strong" then -- a title stays with what follows
        return { pandoc.RawBlock("typst", "#block(sticky: true)["), paragraph, pandoc.RawBlock("typst", "]") }
      elseif first and first.t == "Span" and first.classes[1] == "newpage" then
        return pandoc.RawBlock("typst", "#pagebreak()\n#counter(page).update(1)")
      elseif not (first and first.t == "Span" and first.classes[1] == "contents") then
        return nil
      elseif FORMAT == "typst" then
        return pandoc.RawBlock("typst", "#pagebreak(weak: true)\n#outline(depth: 2)")
      end
      local headings = document.blocks:filter(function(block) return block.t == "Header" and block.level > 1 end)
      local list = pandoc.structure.table_of_contents(pandoc.Pandoc(headings), { toc_depth = 3 })
      return pandoc.Div({ pandoc.Para(pandoc.Strong(title)), list }, { class = "contents" })
    end,
  })
end

-- Pandoc leaves Typst's shorthands for dashes and dots unescaped; inside a string they stay as typed.
function Str(word)
  if FORMAT == "typst" and (word.text:find("%-[-?]") or word.text:find("...", 1, true)) then
    return pandoc.RawInline("typst", '#("' .. word.text:gsub('[\\"]', "\\%0") .. '");')
  end
end
