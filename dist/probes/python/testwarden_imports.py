"""Decides what an import loads: the copy in place of the user's checkout, and a source with its switches built in."""

import ast
import builtins
import functools
import importlib.machinery
import os
import sys

import testwarden_channel as channel

SETTINGS = channel.read("python.json")

_real_folder = functools.lru_cache(maxsize=None)(os.path.realpath)


def _real(path):
    return os.path.join(_real_folder(os.path.dirname(os.path.abspath(path))), os.path.basename(path))


def _in_copy(path):
    """An editable install names the checkout by its absolute path. Linked dependencies stay where they are."""
    checkout, tree = SETTINGS["checkout"] + os.sep, SETTINGS["tree"] + os.sep
    real = _real(path)
    moved = tree + real[len(checkout) :]
    return moved if real.startswith(checkout) and os.path.realpath(moved) == moved else path


class CopyFinder:
    """Asks the other finders, and moves what they find in the checkout to the copy."""

    @classmethod
    def find_spec(cls, name, path=None, target=None):
        later = sys.meta_path[sys.meta_path.index(cls) + 1 :]
        specs = (finder.find_spec(name, path, target) for finder in later if hasattr(finder, "find_spec"))
        spec = next(filter(None, specs), None)
        if spec and type(spec.loader) is importlib.machinery.SourceFileLoader:
            spec.origin = spec.loader.path = _in_copy(spec.origin)
            if spec.submodule_search_locations:
                spec.submodule_search_locations = [_in_copy(each) for each in spec.submodule_search_locations]
        return spec


def _compile_with_switches(source, path):
    """The instrumented text has extra lines, so each node gets back the line that it has in the file."""
    tree = ast.parse(source["text"], path)
    for node in ast.walk(tree):
        if hasattr(node, "lineno"):
            node.lineno, node.end_lineno = (source["lines"][line - 1] for line in (node.lineno, node.end_lineno))
            if node.lineno == node.end_lineno:
                node.end_col_offset = max(node.col_offset, node.end_col_offset)
    return compile(tree, path, "exec", dont_inherit=True)


def _serve_switches():
    import testwarden_switches

    builtins._testwarden = testwarden_switches
    loader = importlib.machinery.SourceFileLoader
    get_code = loader.get_code

    def get_instrumented_code(self, name):
        source = SETTINGS["sources"].get(_real(self.path))
        return _compile_with_switches(source, self.path) if source else get_code(self, name)

    loader.get_code = get_instrumented_code


def install():
    if SETTINGS["tree"] != SETTINGS["checkout"]:
        sys.meta_path.insert(0, CopyFinder)
    if SETTINGS["sources"]:
        _serve_switches()
