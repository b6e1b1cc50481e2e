"""Let a term from an earlier lesson show its meaning. A popover needs no script."""

import re
from functools import cache
from pathlib import Path

from nbformat import NotebookNode

import anatomy
import glossary
from refresh import LESSONS

# These have other meanings too, so they are marked only in lessons that build on theirs.
EVERYDAY = {
    *("acceleration", "bump", "call", "cancellation", "conservative", "consistent", "coupling"),
    *("delta", "drift", "effective sample size", "family", "fitting", "heap", "hit", "horizon"),
    *("level", "likelihood", "loss", "mixing", "mode", "option", "paired", "parameter", "path"),
    *("period", "population", "prior", "proposal", "put", "rank", "resource", "state"),
    *("stationary", "strike", "target", "tolerance", "worker", "envelope", "one-sided"),
}
# These are verbs too, so they need a word before them that makes them nouns.
VERBS = {"run", "study", "estimate", "call", "put", "hit", "resample", "seed", "rank", "bump"}
NOUN_SIGN = re.compile(r"\b(an?|the|one|each|every|its|our|your|of|more|\d+) $", re.I)
# Comments, code, formulas, headings, options, links, tags and bold text are left alone.
LEFT_ALONE = re.compile(
    r"(<!--.*?-->|```.*?```|`[^`]*`|\$\$.*?\$\$|\$[^$]*\$|^#[^\n]*|<summary>.*?</summary>"
    r"|\[[^\]]*\]\([^)]*\)|</?[a-z][^>]*>|\*\*(?:Builds on|Time):[^\n]*|\*\*.*?\*\*)",
    re.S | re.M,
)

terms_of = cache(glossary.terms)
Known = dict[str, tuple[glossary.Term, Path]]


def known_before(lesson: Path, notebook: NotebookNode) -> Known:
    def wording(term: glossary.Term) -> str:
        return term.name.removesuffix(" of a series").casefold()

    needed = anatomy.builds_on(notebook, [anatomy.number(path) for path in LESSONS])
    known = {
        wording(term): (term, earlier)
        for earlier in LESSONS[: LESSONS.index(lesson)]
        for term in terms_of(earlier)
        if wording(term) not in EVERYDAY or anatomy.number(earlier) in needed
    }
    own = set(map(wording, terms_of(lesson)))
    return {name: found for name, found in known.items() if name not in own}


def mark(lesson: Path, notebook: NotebookNode) -> str:
    """Mark each term's first use in each section, and return the Markdown of their meanings."""
    known, used, in_section = known_before(lesson, notebook), {}, set()
    # Every term is sought, longest first, so that "delta method" is never taken for "delta".
    names = {term.name.casefold() for path in LESSONS for term in terms_of(path)}
    choices = "|".join(map(re.escape, sorted(names | set(known), key=len, reverse=True)))
    pattern = re.compile(rf"(?<![\w-])({choices})s?(?![\w-])", re.I)

    def button(found: re.Match[str]) -> str:
        name = found[1].casefold()
        verb = name in VERBS and not NOUN_SIGN.search(found.string[: found.start()])
        if name not in known or name in in_section or verb:
            return found[0]
        in_section.add(name)
        key = used.setdefault(name, "term-" + re.sub(r"\W+", "-", name))
        return f'<button type="button" class="term" popovertarget="{key}">{found[0]}</button>'

    for cell in [*anatomy.core(notebook), *sum(anatomy.extras(notebook).values(), [])]:
        if cell.cell_type == "markdown":
            if anatomy.opens(cell, "## "):
                in_section.clear()
            # A use inside a closed fold would be spent unseen.
            text, fold, rest = cell.source.partition("<details")
            parts = LEFT_ALONE.split(text)
            parts[::2] = [pattern.sub(button, part) for part in parts[::2]]
            cell.source = "".join(parts) + fold + rest
    return "\n\n".join(
        f'<div class="meaning" id="{key}" popover>\n{glossary.entry(*known[name])}\n</div>'
        for name, key in used.items()
    )
