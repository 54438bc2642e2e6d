"""The Sphinx extension that turns nbdev's notebooks into pages of a book."""

import ast
import re

from docutils import nodes
from sphinx import addnodes
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_proof.directive import ElementDirective
from sphinx_proof.domain import ProofDomain

DIRECTIVE = re.compile(r"^#\|.*\n?", re.MULTILINE)
HIDE = re.compile(r"^#\|\s*hide\s*$", re.MULTILINE)
PAPER_NUMBER = re.compile(r"(Theorem|Lemma|Definition) \d+(\.\d+)*")


def only_imports(code):
    """Is this cell nothing but imports, perhaps under `if TYPE_CHECKING`?"""
    try:
        statements = [s for s in ast.walk(ast.parse(code)) if isinstance(s, ast.stmt)]
    except SyntaxError:  # IPython's own commands
        return False
    kinds = {type(statement) for statement in statements}
    return bool(kinds) and kinds <= {ast.Import, ast.ImportFrom, ast.If}


def fold_imports(cell, block):
    """Fold a cell of imports, together with any that stands just before it."""
    before = cell.previous_sibling()
    if before is not None and before.get("prompt_show") == "Show imports":
        block.rawsource = f"{before.astext()}\n\n{block.rawsource}"
        block[:] = [nodes.Text(block.rawsource)]
        cell.parent.remove(before)
    cell["hide_mode"] = "input"
    cell["prompt_show"], cell["prompt_hide"] = "Show imports", "Hide imports"


def drop_directives(app, doctree):
    """Remove nbdev's `#|` lines, and the cells that they hide or fill; fold the imports."""
    for cell in list(doctree.findall(nodes.container)):
        if cell.get("nb_element") != "cell_code":
            continue
        block = cell.next_node(nodes.literal_block)
        if block is None or block.parent.get("nb_element") != "cell_code_source":
            continue
        code = DIRECTIVE.sub("", block.astext()).strip("\n")
        if HIDE.search(block.astext()) or code in ("", "from __future__ import annotations"):
            cell.parent.remove(cell)
        else:
            block.rawsource = code
            block[:] = [nodes.Text(code)]
            if only_imports(code):
                fold_imports(cell, block)
            elif cell.get("hide_mode") and cell.parent[0].astext() == "Exercises":
                cell["prompt_show"], cell["prompt_hide"] = "Solution", "Hide the solution"


def drop_thebe(app, pagename, templatename, context, doctree):
    """Remove the scripts of Thebe, which the book does not use and which name another host."""
    context["script_files"][:] = [
        script
        for script in context.get("script_files", [])
        if "thebe" not in f"{script.filename} {script.attributes}".lower()
    ]


def unnumbered(directive):
    """A theorem block without a number of the book's own: the only numbers are the paper's."""

    class Unnumbered(directive):
        def run(self):
            self.options["nonumber"] = None
            (block,) = super().run()
            title = self.arguments[0] if self.arguments else ""
            self.env.proof_list[block["label"]]["name"] = title
            if PAPER_NUMBER.match(title):
                block["classes"].append("from-the-paper")
            return [block]

    return Unnumbered


class NameTheorems(SphinxPostTransform):
    """Call a theorem by its number in the paper if its title has one, and else by its title."""

    default_priority = 5  # before references are resolved

    def run(self):
        known = getattr(self.env, "proof_list", {})
        for link in self.document.findall(addnodes.pending_xref):
            target = link["reftarget"]
            if link.get("refdomain") == "prf" and target in known and link.astext() == target:
                kind, name = known[target]["realtype"].title(), known[target]["name"]
                number = PAPER_NUMBER.search(name)
                text = number[0] if number else f"{kind} “{name.replace('$', '')}”"
                link[0][:] = [nodes.Text(text)]


def setup(app):
    app.setup_extension("sphinx_proof")
    for name, directive in list(ProofDomain.directives.items()):
        if issubclass(directive, ElementDirective):
            app.add_directive_to_domain("prf", name, unnumbered(directive), override=True)
    app.add_post_transform(NameTheorems)
    app.connect("doctree-read", drop_directives)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True}
