"""Tunes MiniLM to find components, and writes it in int8. README.md has the command."""

import argparse
import hashlib
import json
import random
import time
from dataclasses import asdict, dataclass
from pathlib import Path

import torch
import torch.nn.functional as F
from torch import Tensor

from classifiers import Classifier, fit_classifiers
from corpus import Component, Corpus, Query, read_text, with_marketplace, without_test_data
from minilm import WIDTH, WORDS, MiniLM
from wordpiece import WordPiece

EPOCHS = 3
RATE = 1.5e-4
GATE_RATE = 2e-2
WORD_RATE = 1e-3
WARM_UP = 0.05
COMPONENT_TOKENS = 64
QUERY_TOKENS = 128
MAX_TOKENS = 256

# How many lines of a listing an epoch draws for one skill.
LISTED = 3

# The share of components that an epoch also asks for by name.
NAMED = 0.3

# A batch is made of groups of neighbours, each the others' hard negatives.
GROUPS = 12
GROUP = 4

# Components this near may well answer each other's queries, and are no negatives.
SAME_JOB = 0.7

SCALE = 20.0

# Right components are pushed above this cosine and all others below, so that a cosine
# means the same for any query.
THRESHOLD = 0.45
THRESHOLD_SHARE = 0.25
GATE_SHARE = 0.3


@dataclass(frozen=True)
class Batch:
    """`answers` has a component's place for each query; the queries after those are quiet."""

    components: list[list[int]]
    queries: list[list[int]]
    answers: Tensor
    same_job: Tensor


def neighbour_groups(vectors: Tensor) -> list[list[int]]:
    """Mines hard negatives: each free component in turn takes its nearest free ones."""
    free = torch.ones(len(vectors), dtype=torch.bool)
    groups = []
    for seed in random.sample(range(len(vectors)), len(vectors)):
        if free[seed]:
            free[seed] = False
            cosines = vectors @ vectors[seed]
            allowed = free & (cosines < SAME_JOB)
            count = min(GROUP - 1, int(allowed.sum()))
            nearest = cosines.masked_fill(~allowed, -1).topk(count).indices
            free[nearest] = False
            groups.append([seed, *nearest.tolist()])
    random.shuffle(groups)
    return groups


def queries_of(component: Component) -> list[Query]:
    count = min(len(component.listing), LISTED)
    named = component.name and random.random() < NAMED
    name = [Query(component.name.replace("-", " "))] if named else []
    return component.queries + random.sample(component.listing, count) + name


def epoch(corpus: Corpus, model: MiniLM, tokenizer: WordPiece) -> list[Batch]:
    texts = [tokenizer.encode(c.text(), COMPONENT_TOKENS) for c in corpus.components]
    vectors = model.embed(texts)
    groups = neighbour_groups(vectors)
    quiet = random.sample(corpus.quiet, len(corpus.quiet))
    count = len(groups) // GROUPS
    batches = []
    for number in range(count):
        members = [member for group in groups[number::count] for member in group]
        asked = [
            (place, query)
            for place, member in enumerate(members)
            for query in queries_of(corpus.components[member])
        ]
        queries = [query for _, query in asked] + quiet[number::count]
        batches.append(
            Batch(
                [texts[member] for member in members],
                [tokenizer.encode(query.text, QUERY_TOKENS) for query in queries],
                torch.tensor([place for place, _ in asked]),
                vectors[members] @ vectors[members].T >= SAME_JOB,
            )
        )
    return batches


def loss_of(batch: Batch, vectors: Tensor, gate: torch.nn.Linear) -> Tensor:
    queries, components = vectors.split([len(batch.queries), len(batch.components)])
    logits = SCALE * (queries @ components.T - THRESHOLD)
    asked = len(batch.answers)
    right = logits[torch.arange(asked), batch.answers]
    excused = torch.zeros_like(logits, dtype=torch.bool)
    excused[:asked] = batch.same_job[batch.answers]
    wrong = logits.masked_fill(excused, -1e4).logsumexp(1)

    ranking = F.softplus(wrong[:asked] - right).mean()
    threshold = F.softplus(-right).mean() + F.softplus(wrong).mean()
    odds = gate(queries)
    silence = F.softplus(-odds[:asked]).mean() + F.softplus(odds[asked:]).mean()
    return ranking + THRESHOLD_SHARE * threshold + GATE_SHARE * silence


def train(corpus: Corpus, model: MiniLM, tokenizer: WordPiece) -> None:
    """Tunes the model in place. This gate only shapes the vectors, and is fitted anew after."""
    gate = torch.nn.Linear(WIDTH, 1)
    weights = [weight.requires_grad_() for weight in model.tuned().values()]
    optimiser = torch.optim.AdamW([{"params": weights}, {"params": gate.parameters()}])
    words = torch.optim.SparseAdam([model.weights[WORDS].requires_grad_()])
    start = time.monotonic()
    for number in range(EPOCHS):
        batches = epoch(corpus, model, tokenizer)
        for step, batch in enumerate(batches):
            done = (number + (step + 0.5) / len(batches)) / EPOCHS
            share = min(done / WARM_UP, (1 - done) / (1 - WARM_UP))
            for group, rate in zip(
                optimiser.param_groups + words.param_groups, (RATE, GATE_RATE, WORD_RATE)
            ):
                group["lr"] = rate * share
            optimiser.zero_grad()
            words.zero_grad(set_to_none=True)
            vectors, backward = model.forward(batch.queries + batch.components, train=True)
            loss = loss_of(batch, vectors.requires_grad_(), gate)
            loss.backward()
            backward(vectors.grad)
            torch.nn.utils.clip_grad_norm_(weights, 1.0)
            optimiser.step()
            words.step()
            seconds = time.monotonic() - start
            print(f"{done:.1%}  loss {loss.item():.3f}  {seconds:.0f} s", flush=True)


def write(model: MiniLM, classifiers: dict[str, Classifier], stock: Path, folder: Path) -> None:
    """Replaces the weights in a model's folder, and what its manifest says of them."""
    file = folder / "manifest.json"
    manifest = json.loads(file.read_text())
    weights = folder / manifest["model"]
    model.write_int8(stock, weights)
    manifest["model_sha256"] = hashlib.sha256(weights.read_bytes()).hexdigest()
    manifest.update({key: asdict(each) for key, each in classifiers.items()})
    lines = (f'  "{key}": {json.dumps(value)}' for key, value in manifest.items())
    file.write_text("{\n" + ",\n".join(lines) + "\n}\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, about in (
        ("stock", "a folder with the stock model in fp32 and int8, and its tokenizer"),
        ("marketplace", "a folder with skills.jsonl.xz and quiet.txt"),
        ("public", "`list --json` of the public repositories to train on"),
        ("library", "`list --json` of the test library, which is kept out"),
        ("bench", "the folder of test queries, which are kept out"),
        ("out", "the model's folder, with its manifest"),
    ):
        parser.add_argument(f"--{name}", type=Path, required=True, help=about)
    paths = parser.parse_args()
    random.seed(1)
    torch.manual_seed(1)
    torch.set_num_threads(1)

    ours = read_text(Path(__file__).parent / "text", paths.public)
    corpus = without_test_data(
        with_marketplace(ours, paths.marketplace), paths.library, paths.bench
    )
    asked = sum(len(component.queries) for component in corpus.components)
    print(f"{len(corpus.components)} components, {asked} queries, {len(corpus.quiet)} quiet")

    model = MiniLM(paths.stock / "all-minilm-l6-v2.onnx")
    tokenizer = WordPiece(paths.stock / "all-minilm-l6-v2-tokenizer.json")
    train(corpus, model, tokenizer)
    classifiers = fit_classifiers(
        corpus, lambda texts: model.embed([tokenizer.encode(text, MAX_TOKENS) for text in texts])
    )
    write(model, classifiers, paths.stock / "all-minilm-l6-v2-q.onnx", paths.out)


if __name__ == "__main__":
    main()
