"""The commands' help in another language. Click has no catalogue of its own to give its headings."""

import copy
import inspect
from collections.abc import Iterator, Sequence

import click

from gearlib.text import LANGUAGES, translated

_OF_CLICK = ("Usage:", "Options:", "Commands:", "[default:", "[required]")


def _paragraphs(command: click.Command) -> list[str]:
    return [" ".join(part.split()) for part in inspect.cleandoc(command.help or "").split("\n\n")]


def _options(command: click.Command) -> list[click.Option]:
    return [one for one in command.get_params(click.Context(command)) if isinstance(one, click.Option) and one.help]


def texts(group: click.Group) -> Iterator[str]:
    """All that there is to translate."""
    yield from _OF_CLICK
    for command in (group, *group.commands.values()):
        yield from _paragraphs(command)
        yield from (str(option.help) for option in _options(command))


def language_asked(words: Sequence[str]) -> str | None:
    """That of `--lang`, if the words ask for help. Click would print the help before it came to a later option."""
    spaced = [part for word in words for part in word.split("=", 1)]
    asks = {"-h", "--help"} & set(spaced) and "--lang" in spaced[:-1]
    return code if asks and (code := spaced[spaced.index("--lang") + 1]) in LANGUAGES else None


def _in_language(command: click.Command) -> click.Command:
    twin = copy.copy(command)
    twin.help, twin.add_help_option = "\n\n".join(map(translated, _paragraphs(command))), False
    twin.params = [one for one in command.params if isinstance(one, click.Argument)]
    for option in map(copy.copy, _options(command)):
        option.help = translated(str(option.help))
        twin.params.append(option)
    if isinstance(twin, click.Group):
        twin.commands = {name: _in_language(one) for name, one in twin.commands.items()}
    return twin


def help_text(group: click.Group, words: Sequence[str]) -> str:
    name = next((word for word in words if word in group.commands), "")
    command = _in_language(group.commands.get(name, group))
    text = command.get_help(click.Context(command, info_name=f"gearlib {name}".strip()))
    for heading in _OF_CLICK:
        text = text.replace(heading, translated(heading))
    return text
