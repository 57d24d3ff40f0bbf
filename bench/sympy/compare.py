"""Compares the closed CDFs and inverses of `sample explain` with SymPy's, on the reference cases.

One check judges both: a formula counts if it gives the reference quantiles, or their probabilities,
to 1e-8. SymPy has 10 s of CPU for each integral and each equation, once with the parameters as
rationals and once more as symbols of known sign. It may use any special function, the right branch
is picked for it, and it is handed the constant where a case solves for one.
"""

import argparse
import ast
import json
import multiprocessing
import re
import resource
import signal
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import sympy as sp
from formula import to_python

SECONDS = 10
TOLERANCE = 1e-8
SMALLEST = 1e-3
X, T = sp.symbols("x t", real=True)
U = sp.Symbol("u", positive=True)

Case = dict[str, Any]

NAMES: dict[str, Any] = {
    name: getattr(sp, name)
    for name in "pi exp log sqrt sign floor sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh "
    "erf erfc erfinv gamma beta besseli besselk".split()
} | {
    "e": sp.E,
    "inf": sp.oo,
    "abs": sp.Abs,
    "cbrt": lambda x: sp.real_root(x, 3),
    "lambertw": sp.LambertW,
    "lambertwm1": lambda x: sp.LambertW(x, -1),
    "gammainc": lambda a, x: sp.lowergamma(a, x) / sp.gamma(a),
    "gammaincc": lambda a, x: sp.uppergamma(a, x) / sp.gamma(a),
    "betainc": lambda a, b, x: sp.betainc_regularized(a, b, 0, x),
    "normpdf": lambda x: sp.exp(-(x**2) / 2) / sp.sqrt(2 * sp.pi),
    "normcdf": lambda x: (1 + sp.erf(x / sp.sqrt(2))) / 2,
    "norminv": lambda p: sp.sqrt(2) * sp.erfinv(2 * p - 1),
    "choice": lambda test, then, otherwise: sp.Piecewise((then, test), (otherwise, True)),
}


class Choices(ast.NodeTransformer):
    """Turns `a if c else b` into a call, since Python would ask for the truth of c."""

    def visit_IfExp(self, node: ast.IfExp) -> ast.Call:
        self.generic_visit(node)
        return ast.Call(ast.Name("_choice", ast.Load()), [node.test, node.body, node.orelse], [])


def exact(value: float) -> sp.Rational:
    return sp.Rational(repr(value))


def to_sympy(formula: str, names: dict[str, Any]) -> sp.Expr:
    source = ast.unparse(Choices().visit(ast.parse(to_python(formula), mode="eval")))
    return eval(source, {"_" + name: value for name, value in (NAMES | names).items()} | {"num": exact})


def within_limit(work: Callable[[], Any]) -> Any:
    """Returns what work does in a process of its own, or None if it fails or runs out of time."""

    def child(pipe: Connection) -> None:
        signal.setitimer(signal.ITIMER_PROF, SECONDS)
        try:
            pipe.send(work())
        except Exception:  # SymPy has many ways to say no
            pipe.send(None)

    reader, writer = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(writer,))
    process.start()
    writer.close()
    try:
        return reader.recv()
    except EOFError:
        return None
    finally:
        process.join()


def references(case: Case) -> list[tuple[float, float, float, float]]:
    """Returns rows of u, x, the nearer tail's probability, and the change in x that would double it."""
    rows = [(p, x, p, scale) for p, x, scale in case["lower"]] + [(1 - p, x, p, scale) for p, x, scale in case["upper"]]
    return [row for row in rows if row[2] >= SMALLEST][::3]


def value_at(formula: sp.Expr, symbol: sp.Symbol, point: float) -> complex:
    try:
        return complex(formula.subs(symbol, sp.Float(point, 30)).evalf(30))
    except (TypeError, ValueError, ZeroDivisionError):
        return complex("nan")


def is_cdf(case: Case, cdf: sp.Expr) -> bool:
    return not cdf.has(sp.Integral) and bool(within_limit(
        lambda: all(abs(value_at(cdf, X, x) - u) <= TOLERANCE * p for u, x, p, _ in references(case))))


def is_inverse(case: Case, branches: list[sp.Expr]) -> bool:
    return bool(within_limit(lambda: all(
        any(abs(value_at(branch, U, u) - x) <= TOLERANCE * scale for branch in branches)
        for u, x, _, scale in references(case))))


@dataclass
class Result:
    cdf: bool = False
    inverse: bool = False
    seconds: float = 0


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def sympy_attempt(case: Case, params: dict[str, sp.Expr], values: dict[sp.Symbol, sp.Rational]) -> Result:
    stated = case | case["same_as"] if "--solve" in case.get("args", []) else case
    low, high = (to_sympy(end, params) for end in stated.get("domain", "-inf,inf").split(","))
    x, t = sp.symbols("x t", positive=True) if low.is_nonnegative else (X, T)
    f = to_sympy(stated["formula"], params | {case.get("variable", "x"): t})
    f = f.replace(sp.Abs, lambda y: sp.Piecewise((-y, y < 0), (y, True)))  # SymPy integrates this more often

    def integral() -> sp.Expr:
        if stated["form"] == "cdf":
            return (f.subs(t, x) - sp.limit(f, t, low)) / (sp.limit(f, t, high) - sp.limit(f, t, low))
        return sp.integrate(f, (t, low, x)) / sp.integrate(f, (t, low, high))

    def inverses() -> list[sp.Expr]:
        pieces = sp.piecewise_fold(cdf.rewrite(sp.Piecewise) if cdf.has(sp.Min, sp.Max) else cdf)
        parts = [part for part, _ in pieces.args] if isinstance(pieces, sp.Piecewise) else [cdf]
        return [root for part in parts if part.has(x) for root in sp.solve(part - U, x, check=False)]

    start = children_seconds()
    cdf = within_limit(integral)
    result = Result(seconds=children_seconds() - start)
    result.cdf = cdf is not None and is_cdf(case, cdf.subs(values).subs(x, X))
    if result.cdf:
        start = children_seconds()
        branches = within_limit(inverses) or []
        result.seconds += children_seconds() - start
        result.inverse = is_inverse(case, [branch.subs(values) for branch in branches])
    return result


def by_sympy(case: Case) -> Result:
    rationals = {name: exact(value) for name, value in case.get("params", {}).items()}
    first = sympy_attempt(case, rationals, {})
    if first.inverse or not rationals:
        return first
    symbols = {name: sp.Symbol(name, **{"positive" if value > 0 else "negative": True}) for name, value in rationals.items()}
    second = sympy_attempt(case, symbols, {symbols[name]: value for name, value in rationals.items()})
    return Result(first.cdf or second.cdf, second.inverse, first.seconds + second.seconds)


def by_sample(case: Case, sample: str) -> Result:
    """The time is the least CPU time of five runs of the whole process."""
    command = [sample, "explain", "--json", f"--{case['form']}={case['formula']}", *case.get("args", [])]
    command += [f"--domain={case['domain']}"] if "domain" in case else []
    command += [f"--param={name}={value}" for name, value in case.get("params", {}).items()]
    times = []
    for _ in range(5):
        start = children_seconds()
        told = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
        times.append(children_seconds() - start)
    params = case.get("params", {}) | (told["solved"] or {})
    names = {name: exact(value) for name, value in params.items()} | {case.get("variable", "x"): X, "u": U}
    cdf, quantile = (told["closed_form"][form] for form in ("cdf", "quantile"))
    return Result(cdf is not None and is_cdf(case, to_sympy(cdf, names)),
                  quantile is not None and is_inverse(case, [to_sympy(quantile, names)]), min(times))


def cells(result: Result) -> str:
    found = ", ".join(name for name, has in (("CDF", result.cdf), ("inverse", result.inverse)) if has)
    return f"{found or 'none'} | {result.seconds * 1e3:,.0f}"


def summary(name: str, results: list[Result]) -> str:
    times = sorted(result.seconds * 1e3 for result in results)
    counts = f"{sum(result.cdf for result in results)} | {sum(result.inverse for result in results)}"
    return f"| {name} | {counts} | {times[len(times) // 2]:,.0f} | {times[-1]:,.0f} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sample", help="the built command")
    parser.add_argument("--only", default="", help="take the cases whose suite/id matches this regular expression")
    parser.add_argument("--without-sympy", action="store_true", help="only check and time the command")
    options = parser.parse_args()
    ours: list[Result] = []
    theirs: list[Result] = []
    print("| case | variate finds | ms | SymPy finds | ms |\n|---|---|--:|---|--:|")
    for suite in ("symbolic", "families"):
        for case in map(json.loads, Path(f"testdata/cases/{suite}.jsonl").read_text("utf-8").splitlines()):
            if re.search(options.only, name := f"{suite}/{case['id']}"):
                ours.append(by_sample(case, options.sample))
                if not options.without_sympy:
                    theirs.append(by_sympy(case))
                print(f"| {name} | {cells(ours[-1])} | {cells(theirs[-1]) if theirs else ' | '} |", flush=True)
    print(f"\n| of {len(ours)} cases | closed CDFs | closed inverses | median ms | longest ms |\n|---|--:|--:|--:|--:|")
    for name, results in (("variate", ours), (f"SymPy {sp.__version__}", theirs)):
        if results:
            print(summary(name, results))


if __name__ == "__main__":
    main()
