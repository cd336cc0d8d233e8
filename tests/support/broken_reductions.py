"""Reductions with one fault each."""

from dataclasses import replace
from fractions import Fraction

from rftfl import Source
from rftfl.reductions.spider import Linear, SpiderReduction
from rftfl.reductions.unit_length import UNIT_LENGTH


class Sound(SpiderReduction):
    def __init__(self, construction=UNIT_LENGTH):
        super().__init__(construction)


class BudgetTooLow(Sound):
    def instance(self, source):
        tree = super().instance(source)
        return replace(tree, budget=tree.budget - self.gap(source))


class BudgetTooHigh(Sound):
    def instance(self, source):
        tree = super().instance(source)
        return replace(tree, budget=tree.budget + self.gap(source))


class WrongWeight(Sound):
    def __init__(self):
        stem, *rest = UNIT_LENGTH.leg
        super().__init__(replace(UNIT_LENGTH, leg=(replace(stem, demand=Linear(item=3)), *rest)))


class WrongForward(Sound):
    def forward(self, source, subset):
        return super().forward(source, set(range(len(source.items))) - set(subset))


class WrongBackward(Sound):
    def extract(self, source, facilities):
        return super().extract(source, facilities)[:-1]


class WrongGap(Sound):
    def gap(self, source):
        return super().gap(source) * Fraction(999, 1000)


class WrongSize(Sound):
    def size(self, source):
        return super().size(source) + 1


class NotATree(Sound):
    def instance(self, source):
        graph = super().instance(source).to_networkx()
        graph.add_edge("anchor", "far1", length=1)
        return graph


class NotUniform(Sound):
    def instance(self, source):
        graph = super().instance(source).to_networkx()
        graph.edges["centre", "anchor"]["length"] = 2
        return graph


class Crashes(Sound):
    def instance(self, source):
        return 1 // 0


class FailsFromSevenItems(Sound):
    def instance(self, source):
        tree = super().instance(source)
        return replace(tree, budget=tree.budget - (len(source.items) >= 7))


class TruncatesItems(Sound):
    def instance(self, source):
        whole = [int(item) or 1 for item in source.items]
        is_whole = all(item == int(item) for item in source.items)
        return super().instance(
            source if is_whole else Source(source.problem, whole, source.target)
        )
