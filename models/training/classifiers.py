"""The two logistic regressions on a query's vector that the manifest carries."""

import random
from collections.abc import Callable
from dataclasses import dataclass

import torch
import torch.nn.functional as F
from torch import Tensor

from corpus import Corpus, Query

SAMPLE = 4000
NAMES = 500
L2 = 1e-4


@dataclass(frozen=True)
class Classifier:
    bias: float
    weights: list[float]


def fit_classifiers(corpus: Corpus, embed: Callable[[list[str]], Tensor]) -> dict[str, Classifier]:
    """By their keys in the manifest."""
    draw = random.Random(1)

    def vectors(queries: list[Query], most: int = SAMPLE) -> Tensor:
        return embed([each.text for each in draw.sample(queries, min(most, len(queries)))])

    asked = [query for each in corpus.components for query in each.queries]
    everyday = vectors([each for each in asked if not each.jargon])
    jargon = torch.cat(
        [
            vectors([each for each in asked if each.jargon], SAMPLE * 2 // 5),
            vectors(
                [query for each in corpus.components for query in each.listing], SAMPLE * 3 // 5
            ),
        ]
    )
    names = vectors([Query(each.name) for each in corpus.components if each.name], NAMES)
    return {
        "gate": _regression(
            torch.cat([everyday, jargon[::2], names, vectors(corpus.requests)]),
            vectors(corpus.quiet, len(corpus.quiet)),
        ),
        "jargon": _regression(jargon, everyday),
    }


def _regression(yes: Tensor, no: Tensor) -> Classifier:
    """Both classes count the same, whatever their sizes."""
    line = torch.nn.Linear(yes.shape[1], 1)
    optimiser = torch.optim.LBFGS(line.parameters(), max_iter=300, line_search_fn="strong_wolfe")

    def loss() -> float:
        optimiser.zero_grad()
        error = (F.softplus(-line(yes)).mean() + F.softplus(line(no)).mean()) / 2
        total = error + L2 * line.weight.square().sum()
        total.backward()
        return float(total)

    optimiser.step(loss)
    return Classifier(round(line.bias.item(), 3), [round(w, 3) for w in line.weight[0].tolist()])
