"""Runs each chosen code on a building. Whatever a plugin raises becomes a finding, and the rest still runs."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar

from sismo.analysis.model import Model
from sismo.errors import InputError, NeedsInput, Problem, suggestion
from sismo.model.building import Building, source_of
from sismo.model.exported import tables_of
from sismo.model.fields import DIRECTIONS, Direction
from sismo.model.units import SECONDS, Amount
from sismo.rules import strengths
from sismo.rules.code import Code
from sismo.rules.findings import Finding, amended, needs_input, undecided
from sismo.rules.motions import motion_problems
from sismo.rules.registry import installed
from sismo.rules.remedies import with_remedies
from sismo.rules.results import PLOTTED_PERIODS, CodeResult, DirectionResult, finite, spectra
from sismo.rules.rule import Rule
from sismo.rules.selection import Chosen, select
from sismo.rules.source_model import has_limits, model_rule
from sismo.rules.table_checks import rules_for
from sismo.rules.table_comparison import Pair, compare, origins
from sismo.rules.values import traced
from sismo.text import _

T = TypeVar("T")

# The computed period over the code's estimate, beyond which the model is in doubt.
_USUAL_PERIODS = (1 / 3, 3.0)


def chosen_codes(building: Building, names: Sequence[str] | None) -> list[Chosen]:
    names = [names] if isinstance(names, str) else names
    selection = select(building.codes, names, building.units.system, source_of(building).folder)
    selection.problems += [*selection.unknown, *_results_problems(building), *motion_problems(building)]
    if not selection.chosen and not selection.problems:
        remedy = _("Add an entry under 'codes'; 'sismo codes' lists them.")
        selection.problems.append(Problem(_("There is no code to check the building against."), remedy))
    if selection.problems:
        raise source_of(building).error(*selection.problems)
    return selection.chosen


def _results_problems(building: Building) -> Iterator[Problem]:
    results = building.results
    if results is None:
        return
    if tables_of(results) is None:
        yield Problem(_("The tables have not been read."), _("Load the building with sismo.load."), ("results",))
    if results.use == "model" and not building.has_stiffness:
        yield Problem(_("The building has no members and no stiffness."), _("Delete it."), ("results", "use"))
    known = list(installed().codes)
    for way in DIRECTIONS:
        for case in results.cases(way):
            if case.code and not any(case.serves(key) for key in known):
                cause = _("No installed plugin offers the code '{name}'.", name=case.code)
                yield Problem(cause, suggestion(case.code, known), ("results", way))


def run(model: Model, chosen: Chosen) -> CodeResult:
    name, _colon, edition = chosen.key.partition(":")
    try:
        return _Run(apply(model, chosen)).result()
    except InputError:
        raise
    except Exception as error:
        return CodeResult(name, edition, getattr(chosen.code, "title", chosen.key), [_plugin_failure(name, error)])


def apply(model: Model, chosen: Chosen) -> Code[Any]:
    if chosen.code is None or chosen.parameters is None:
        raise chosen.error or LookupError(chosen.key)
    return chosen.code(model, chosen.parameters)


def _raised(error: Exception) -> Finding:
    if isinstance(error, NeedsInput):
        return needs_input(*error.keys, why=error.why)
    return undecided(
        _("The plugin raised an error, so this is not checked: {error}", error=f"{type(error).__name__}: {error}")
    )


def _plugin_failure(name: str, error: Exception) -> Finding:
    return amended(_raised(error), rule=f"{name}.plugin", title=_("Results of the plugin"))


def _number(value: float | None) -> float | None:
    return None if value is None else finite([value])[0]


class _Run:
    def __init__(self, code: Code[Any]) -> None:
        self.code = code
        self.errors: list[Exception] = []

    def result(self) -> CodeResult:
        code = self.code
        rules = [*code.rules(), *([model_rule(type(code))] if has_limits(code) else [])]
        findings = [finding for rule in rules for finding in self._findings(rule)]
        directions = {direction: self._direction(direction) for direction in DIRECTIONS}
        findings += [finding for rule in rules_for(code) for finding in self._findings(rule)]
        findings = self._attempt(lambda: with_remedies(code, findings)) or findings
        result = CodeResult(
            code=code.id,
            edition=code.edition,
            title=code.title,
            findings=findings,
            applied=code,
            superseded_by=code.superseded_by,
            method=self._attempt(lambda: code.method),
            weight=self._attempt(lambda: _number(code.weights.sum())),
            ground_acceleration=self._attempt(lambda: _number(code.peak_ground_acceleration())),
            importance=self._attempt(lambda: _number(code.importance_factor())),
            irregularities=self._attempt(lambda: list(dict.fromkeys(code.irregularities()))) or (),
            directions=directions,
            spectra=self._attempt(lambda: spectra(code, PLOTTED_PERIODS)),
            readings=self._attempt(lambda: [*code.readings(), *strengths.readings(code)]) or (),
            not_covered=code.not_covered,
            warnings=self._attempt(lambda: [*self._doubts(), *self._idle_statements(findings)]) or (),
        )
        if code.building.results:
            result = self._with_tables(result)
        return replace(result, findings=[*findings, *self._unreported(findings)])

    def _with_tables(self, result: CodeResult) -> CodeResult:
        def pairs() -> list[Pair]:
            with suppress(NeedsInput):  # A finding says why.
                return compare(self.code)
            return []

        read = self._attempt(lambda: origins(self.code)) or ()
        return replace(result, uses_tables=self.code.uses_tables, origins=read, comparison=self._attempt(pairs) or ())

    def _attempt(self, action: Callable[[], T]) -> T | None:
        try:
            return action()
        except InputError:
            raise
        except Exception as error:
            self.errors.append(error)
            return None

    def _unreported(self, findings: list[Finding]) -> list[Finding]:
        """An error in the results counts against the verdict; so does missing input that no rule has asked for."""
        asked = any(finding.status == "needs_input" for finding in findings)
        errors = [error for error in self.errors if not (asked and isinstance(error, NeedsInput))]
        return list({repr(error): _plugin_failure(self.code.id, error) for error in errors}.values())

    def _findings(self, rule: Rule) -> list[Finding]:
        found: list[Finding] = []
        try:
            for finding in rule.check(self.code):
                if not isinstance(finding, Finding):
                    raise TypeError(f"the rule yielded {finding!r}, which is no finding")
                str(finding.message)  # A faulty message must fail here, not in a writer.
                found.append(finding)
            if not found:
                raise ValueError("the rule yielded no finding")
        except InputError:
            raise
        except Exception as error:
            found.append(_raised(error))
        statement = self.code.parameters.attest.get(rule.id)
        found = [
            amended(item, status="pass", statement=statement) if statement and item.attestable else item
            for item in found
        ]
        clause = rule.clause(self.code.edition) or ""
        return [amended(item, rule=rule.id, clause=clause, title=rule.title) for item in found]

    def _direction(self, direction: Direction) -> DirectionResult:
        code, attempt = self.code, self._attempt
        period = attempt(lambda: _number(code.period(direction)))
        is_modal = attempt(lambda: code.is_dynamic)
        return DirectionResult(
            period=period,
            ordinate=attempt(
                lambda: max(finite([*map(code.elastic_spectrum, PLOTTED_PERIODS if period is None else [period])]))
            ),
            # With no period, the reduction is the one that short periods do not lower.
            reduction=attempt(lambda: _number(code.reduction(direction, math.inf if period is None else period))),
            static_forces=attempt(lambda: finite(code.static_forces(direction))),
            modal_base_shear=attempt(lambda: _number(code.modal_base_shear(direction))) if is_modal else None,
            scale_factor=attempt(lambda: _number(code.scale_factor(direction))) if is_modal else 1.0,
            design_base_shear=attempt(lambda: _number(code.design_base_shear(direction))),
            drifts=attempt(lambda: finite(code.drifts(direction))) or None,
            drift_limit=attempt(lambda: _number(code.drift_limit(direction))),
            target_displacement=attempt(lambda: _number(code.target_displacement(direction))),
            values=attempt(lambda: traced(code.values(direction))) or (),
        )

    def _doubts(self) -> Iterator[Problem]:
        code = self.code
        yield from (self._warning(cause, remedy) for cause, remedy in code.warnings())
        yield from map(source_of(code.building).locate, strengths.doubts(code))
        for direction in DIRECTIONS:
            estimate, typed = code.empirical_period(direction), code.parameters.period
            period = (
                code.analysis.fundamental_period(direction)
                if code.analysis.has_stiffness
                else typed and typed[direction]
            )
            if (
                estimate
                and isinstance(period, float)
                and not _USUAL_PERIODS[0] <= period / estimate <= _USUAL_PERIODS[1]
            ):
                cause = _(
                    "The period in {direction}, {period}, is far from the code's estimate, {estimate}.",
                    direction=direction,
                    period=Amount(period, SECONDS),
                    estimate=Amount(estimate, SECONDS),
                )
                yield self._warning(cause, _("Check the weights, the stiffnesses and their units."))

    def _idle_statements(self, findings: list[Finding]) -> Iterator[Problem]:
        used = {finding.rule for finding in findings if finding.statement}
        for name in self.code.parameters.attest:
            if name not in used:
                cause = _("The statement on {rule} settles nothing.", rule=name)
                yield self._warning(cause, _("A statement answers a question; it overturns no result."), "attest", name)

    def _warning(self, cause: Any, remedy: Any, *keys: str) -> Problem:
        return source_of(self.code.building).locate(Problem(cause, remedy, ("codes", self.code.key(), *keys)))
