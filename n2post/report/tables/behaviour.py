"""Tables of overstrength and the behaviour factor; the code's apart from research estimates."""

from n2post.analysis.result import Result
from n2post.report.tables.table import CASE, DIRECTION, Column, Table, column_of, table

RESEARCH = "Research estimates, not values that EN 1998-1 permits in design."
_YIELD, _ULTIMATE = Column("Yield"), Column("Ultimate")


def overstrength(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            column_of("v_first_yield"): case.strength.v_first_yield,
            Column("Vy1 from"): case.strength.first_yield_source,
            column_of("v_u"): case.strength.v_u,
            column_of("au_a1"): case.strength.au_a1,
            column_of("Ve"): case.strength.Ve,
            column_of("Ve_Vy1"): case.strength.Ve_Vy1,
            column_of("design_shear"): case.strength.design_shear,
            Column("Vd from"): case.strength.design_shear_source,
            column_of("Ve_Vd"): case.strength.Ve_Vd,
        }
        for case in result.cases.values()
    ]
    return table("Overstrength", rows, "αu/α1 = Vu/Vy1, before any cap. Ve = u cut·Fy*/dy*.")


def code_q(result: Result) -> Table:
    settings = result.job.settings
    rows = [
        {
            DIRECTION: axis,
            Column("Basic value", 2): each.basic,
            Column("kw", 2): each.kw,
            Column("Regularity", 2): each.regularity,
            Column("Default αu/α1", 2): each.au_a1_default,
            Column("q by default", 2): each.q_default,
            Column("Pushover's αu/α1", 2): each.au_a1_pushover,
            Column("q with the pushover's", 2): each.q_pushover,
        }
        for axis, each in result.code_q.items()
    ]
    system = f"{settings.material}, {settings.structural_type}, {settings.ductility_class}"
    note = "q = basic value · αu/α1 · kw · regularity, and at least 1.5 (5.2.2.2, 6.3.2)."
    return table(f"What EN 1998-1 permits in design: {system}", rows, note)


def definitions(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            _ULTIMATE: each.ultimate_definition,
            _YIELD: each.yield_definition,
            Column("Δy [m]", 4): each.u_yield,
            Column("Δu [m]", 4): each.u_ultimate,
            column_of("v_u"): each.v_u,
            column_of("mu"): each.mu,
            column_of("q"): each.q,
        }
        for case in result.cases.values()
        if case.behaviour
        for each in case.behaviour.estimates
    ]
    return table("q by the definitions of yield and ultimate", rows, f"q = μ·Vu/Vd. {RESEARCH}")


def relations(result: Result) -> Table:
    rows = [
        {
            CASE: case.name,
            Column("Relation"): name,
            _YIELD: found.chosen.yield_definition,
            _ULTIMATE: found.chosen.ultimate_definition,
            column_of("mu"): found.chosen.mu,
            Column("T [s]", 3): found.period,
            Column("Rμ", 2): R_mu,
            Column("Rρ", 2): found.R_rho,
            Column("RΩ", 2): found.R_omega,
            column_of("q"): found.q[name],
        }
        for case in result.cases.values()
        if (found := case.behaviour)
        for name, R_mu in found.R_mu.items()
    ]
    note = f"q = Rμ·Rρ·RΩ, with Rρ = Vu/Vy1 and RΩ = Vy1/Vd. {RESEARCH}"
    return table("q by the relations for Rμ", rows, note)
