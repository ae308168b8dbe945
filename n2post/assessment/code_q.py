"""The behaviour factor that EN 1998-1:2004 permits in design: 5.2.2.2 and 6.3.2."""

from typing import NamedTuple

from n2post.model import Settings

LEAST_Q = 1.5
IRREGULAR_IN_ELEVATION = 0.8
BY_TABLE, BY_Q0 = "the code's table", "q0·αu/α1 of the pushover"


class System(NamedTuple):
    """Basic values for DCM and DCH, the classes in which αu/α1 multiplies them, and its default."""

    DCM: float
    DCH: float
    multiplied: tuple[str, ...] = ()
    au_a1: float | None = None
    """None for a frame, whose default goes by its bays."""
    walls: bool = False
    one_storey: float | None = None
    """The default for one storey, where that has its own."""


_BOTH, _DCH = ("DCM", "DCH"), ("DCH",)

SYSTEMS = {
    "concrete": {  # Table 5.1
        "frame": System(3.0, 4.5, _BOTH, one_storey=1.1),
        "frame-equivalent dual": System(3.0, 4.5, _BOTH, 1.3, one_storey=1.1),
        "wall-equivalent dual": System(3.0, 4.5, _BOTH, 1.2, walls=True),
        "coupled walls": System(3.0, 4.5, _BOTH, 1.2, walls=True),
        "uncoupled walls": System(3.0, 4.0, _DCH, 1.1, walls=True),
        "two uncoupled walls": System(3.0, 4.0, _DCH, 1.0, walls=True),
        "torsionally flexible": System(2.0, 3.0, walls=True),
        "inverted pendulum": System(1.5, 2.0),
    },
    "steel": {  # Table 6.2
        "frame": System(4.0, 5.0, _DCH, one_storey=1.1),
        "eccentric bracing": System(4.0, 5.0, _DCH, 1.2),
        "diagonal bracing": System(4.0, 4.0),
        "V-bracing": System(2.0, 2.5),
        "inverted pendulum": System(2.0, 2.0, _DCH, 1.0),
        "frame with concentric bracing": System(4.0, 4.0, _DCH, 1.2),
    },
}
UNCONFIRMED = (("steel", "diagonal bracing"), ("steel", "inverted pendulum"))


class Rule(NamedTuple):
    """q = max(least, basic · αu/α1 · kw · regularity), with αu/α1 only if `multiplied`."""

    source: str
    basic: float
    multiplied: bool
    au_a1_default: float | None = None
    kw: float = 1.0
    regularity: float = 1.0
    least: float = 0.0

    def q(self, au_a1: float | None) -> float | None:
        """Return q for a capped αu/α1; where that is unknown, the code's default serves."""
        multiplier = (au_a1 or self.au_a1_default) if self.multiplied else 1.0
        if multiplier is None:
            return None
        return max(self.least, self.basic * multiplier * self.kw * self.regularity)


class CodeQ(NamedTuple):
    """q = basic · αu/α1 · kw · regularity, with the default αu/α1 and with the pushover's."""

    basic: float
    au_a1_default: float | None
    """None where the code's table has no such multiplier."""
    kw: float
    regularity: float
    q_default: float
    au_a1_pushover: float | None
    q_pushover: float | None


def default_overstrength(system: System, storey_count: int, settings: Settings) -> float:
    """Return the αu/α1 that may be used without a pushover; one bay unless `Bays` says more."""
    value = system.au_a1 or (1.3 if (settings.bays or 1) > 1 else 1.2)
    if storey_count == 1 and system.one_storey:
        value = system.one_storey
    return value if settings.regular_in_plan == "yes" else (1 + value) / 2


def wall_factor(aspect_ratio: float) -> float:
    """Return kw of a wall system. (5.2)."""
    return min(1.0, max(0.5, (1 + aspect_ratio) / 3))


def q_rule(settings: Settings, storey_count: int) -> Rule | None:
    """Return how the job's one q is found: by the code's table if it names a system, else by q0."""
    regularity = 1.0 if settings.regular_in_elevation == "yes" else IRREGULAR_IN_ELEVATION
    if not (settings.structural_type and settings.ductility_class and settings.material):
        if settings.q0 is None:
            return None
        return Rule(BY_Q0, settings.q0, multiplied=True, regularity=regularity)
    if settings.ductility_class == "DCL":
        return Rule(BY_TABLE, LEAST_Q, multiplied=False, least=LEAST_Q)
    system = SYSTEMS[settings.material][settings.structural_type]
    multiplied = settings.ductility_class in system.multiplied
    return Rule(
        BY_TABLE,
        basic=system.DCH if settings.ductility_class == "DCH" else system.DCM,
        multiplied=multiplied,
        au_a1_default=default_overstrength(system, storey_count, settings) if multiplied else None,
        kw=wall_factor(settings.wall_aspect_ratio or 0.0) if system.walls else 1.0,
        regularity=regularity,
        least=LEAST_Q,
    )


def code_q(rule: Rule, au_a1: float | None) -> CodeQ:
    """Return the code's q by default beside that with the pushover's capped αu/α1."""
    pushover = au_a1 if rule.multiplied else None
    return CodeQ(
        basic=rule.basic,
        au_a1_default=rule.au_a1_default,
        kw=rule.kw,
        regularity=rule.regularity,
        q_default=rule.q(None) or LEAST_Q,
        au_a1_pushover=pushover,
        q_pushover=rule.q(pushover) if pushover else None,
    )
