"""[overlap]: what two files of one log are to each other, where their rows do not show it."""

from typing import Literal

from pydantic import Field

from fleetlife.schemas.settings.section import Section

Answer = Literal["replace", "add", "merge"] | None


class Overlap(Section):
    """For each log: replace if a later file is a newer version, add if the files are parts and
    every row counts, or merge if they are parts that share some identical rows. A run asks for
    this only where files disagree.
    """

    usage: Answer = Field(None, description="For files of usage.")
    incidents: Answer = Field(None, description="For files of incidents.")
    work_orders: Answer = Field(None, description="For files of work orders.")
    consumption: Answer = Field(None, description="For files of fuel, oil and power.")
    financials: Answer = Field(None, description="For files of revenue and costs.")
