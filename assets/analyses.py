"""A step for each analysis. Its inputs are the tables that its parameters name."""

from functools import partial

from fleetlife.analyses.analysis import Analysis
from fleetlife.analyses.running import all_analyses, run_analysis
from fleetlife.assets.step import Step
from fleetlife.schemas.tables.answers import ANALYSES, ASSUMPTIONS


def analysis_step(analysis: Analysis) -> Step:
    return Step(
        analysis.name,
        analysis.stage,
        analysis.description,
        partial(run_analysis, analysis),
        inputs=tuple(sorted({"fleets", *analysis.inputs})),
        tables=tuple(table for table in analysis.tables if not table.gathered),
        adds_to=(*(table for table in analysis.tables if table.gathered), ANALYSES, ASSUMPTIONS),
    )


STEPS = [analysis_step(analysis) for analysis in all_analyses()]
