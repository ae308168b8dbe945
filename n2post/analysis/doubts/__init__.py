"""Every doubt. A new one is a function that yields it, and a line in `RAISERS`."""

from n2post.analysis.doubts import curves, earthquake, scale, spectrum
from n2post.analysis.doubts.doubt import Raiser

RAISERS: tuple[Raiser, ...] = (
    scale.curves_out_of_scale,
    scale.heights_out_of_scale,
    scale.accelerations_out_of_scale,
    scale.shares_for_per_cent,
    spectrum.spectrum_not_selected,
    spectrum.table_not_elastic,
    spectrum.table_without_ag,
    spectrum.table_and_importance,
    spectrum.table_corner,
    earthquake.importance_class,
    earthquake.importance_and_return_period,
    earthquake.hazard_named_after_a_state,
    earthquake.state_without_hazard,
    curves.one_curve_for_several_cases,
    curves.one_curve_for_several_storeys,
    curves.several_runs,
    curves.origin,
    curves.long_step,
    curves.cut_past_strength_loss,
)
