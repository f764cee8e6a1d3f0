"""Reads formulas back from their JSON, in mpmath."""
from mpmath import cos, exp, fsum, mpf, sin


def number(string):
    factor, _, exponent = string.partition("*exp(")
    return mpf(factor) * exp(mpf(exponent[:-1] or 0))


def sum_of(terms, s):
    return fsum(number(term["coefficient"]) * s ** term["power"] * exp(mpf(term["rate"]) * s)
                * {"cos": cos, "sin": sin}[term.get("wave", "cos")](mpf(term.get("frequency", 0)) * s)
                for term in terms)


def values_of(data, t):
    piece = next(p for p in data.get("stages", [data]) if mpf(p.get("from", t)) <= t <= mpf(p.get("to", t)))
    s = t - mpf(piece["t0"])
    return [sum_of(v["terms"], s) / (sum_of(v["denominator"], s) if "denominator" in v else 1)
            for v in piece["variables"]]
