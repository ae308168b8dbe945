"""Every doubt. A new one is a function that yields it, and a line in `RAISERS`."""

from n2post.analysis.doubts import (
    building,
    curves,
    earthquake,
    limits,
    scale,
    spectrum,
    storey_order,
)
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
    building.workbook_against_exports,
    building.total_as_storey,
    building.elevations_as_heights,
    storey_order.storeys_out_of_order,
    storey_order.curve_of_another_storey,
    curves.one_curve_for_several_cases,
    curves.one_curve_for_several_storeys,
    curves.several_runs,
    curves.origin,
    curves.long_step,
    curves.cut_past_strength_loss,
    limits.hinges_of_another_run,
    limits.hinges_that_end_early,
    limits.hinges_without_criteria,
    limits.drift_limit_without_drifts,
)
