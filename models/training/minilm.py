"""MiniLM in PyTorch, read from its fp32 ONNX file and written into its int8 one."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import onnx
import torch
import torch.nn.functional as F
from onnx import numpy_helper
from torch import Tensor

WIDTH = 384
HEADS = 12
LAYERS = 6
WORDS = "embeddings.word_embeddings.weight"

# The file does not name its matrices. By rising number, each layer has these.
PROJECTIONS = (
    "attention.self.query",
    "attention.self.key",
    "attention.self.value",
    "attention.output.dense",
    "intermediate.dense",
    "output.dense",
)

# Texts of about one length run together, so that little is spent on padding.
TOKENS_PER_RUN = 384

# One run on each core is faster than all cores on one run.
CORES = ThreadPoolExecutor(os.cpu_count())

# Seven bits: on AVX2, ONNX Runtime adds pairs of products in 16, which eight overflow.
INT8_RANGE = 64


class MiniLM:
    def __init__(self, fp32: Path) -> None:
        self.weights: dict[str, Tensor] = {
            each.name: torch.from_numpy(numpy_helper.to_array(each).copy())
            for each in onnx.load(str(fp32)).graph.initializer
            if each.data_type == onnx.TensorProto.FLOAT
        }
        self.matrices = sorted(name for name in self.weights if "MatMul" in name)

    def tuned(self) -> dict[str, Tensor]:
        """All but the tables of embeddings. That of words is tuned apart, row by row."""
        return {k: v for k, v in self.weights.items() if "_embeddings." not in k}

    def embed(self, texts: list[list[int]]) -> Tensor:
        """A unit vector for each list of token ids, without gradients."""
        return self.forward(texts, train=False)[0]

    def forward(
        self, texts: list[list[int]], train: bool
    ) -> tuple[Tensor, Callable[[Tensor], None]]:
        """The vectors, and a function that takes their gradient on to the weights."""
        order = sorted(range(len(texts)), key=lambda i: -len(texts[i]))
        runs: list[Tensor] = []
        start = 0
        while start < len(order):
            longest = len(texts[order[start]])
            run = order[start : start + max(1, TOKENS_PER_RUN // longest)]
            runs.append(torch.tensor([(texts[i] + [0] * longest)[:longest] for i in run]))
            start += len(run)

        def pooled(ids: Tensor) -> Tensor:
            with torch.set_grad_enabled(train):
                return F.normalize((self.states(ids) * (ids != 0)[..., None]).sum(1))

        parts = list(CORES.map(pooled, runs))

        def backward(gradient: Tensor) -> None:
            pieces = gradient[order].split([len(part) for part in parts])
            list(CORES.map(Tensor.backward, parts, pieces))

        return torch.cat(parts).detach()[torch.tensor(order).argsort()], backward

    def states(self, ids: Tensor) -> Tensor:
        """The last hidden state of each token. Id 0 is padding."""
        count, length = ids.shape
        x = self._norm(
            F.embedding(ids, self.weights[WORDS], sparse=True)
            + self.weights["embeddings.position_embeddings.weight"][:length]
            + self.weights["embeddings.token_type_embeddings.weight"][0],
            "embeddings",
        ).view(-1, WIDTH)
        padding = (ids == 0)[:, None, None, :] * -1e4
        for layer in range(LAYERS):
            query, key, value = (
                self._project(x, layer, i).view(count, length, HEADS, -1).transpose(1, 2)
                for i in range(3)
            )
            scores = query @ key.transpose(2, 3) * (WIDTH // HEADS) ** -0.5 + padding
            mixed = (scores.softmax(-1) @ value).transpose(1, 2).reshape(-1, WIDTH)
            name = f"encoder.layer.{layer}"
            x = self._norm(x + self._project(mixed, layer, 3), f"{name}.attention.output")
            wide = F.gelu(self._project(x, layer, 4))
            x = self._norm(x + self._project(wide, layer, 5), f"{name}.output")
        return x.view(count, length, WIDTH)

    def write_int8(self, stock: Path, target: Path) -> None:
        """Writes the stock int8 graph with these weights, quantised by column."""
        values: dict[str, Tensor] = {}
        for name, tensor in self.tuned().items():
            weight = tensor.detach()
            if name in self.matrices:
                scale = weight.abs().amax(0) / INT8_RANGE
                values[f"{name}_scale"] = scale
                values[f"{name}_zero_point"] = torch.zeros_like(scale).to(torch.int8)
                values[f"{name}_quantized"] = (weight / scale).round().to(torch.int8)
            else:
                values[name] = weight
        words = self.weights[WORDS].detach()
        step = (words.max() - words.min()) / 255
        zero = (-words.min() / step).round()
        values[f"{WORDS}_scale"] = step
        values[f"{WORDS}_zero_point"] = zero.to(torch.uint8)
        values[f"{WORDS}_quantized"] = (words / step + zero).round().clamp(0, 255).byte()
        model = onnx.load(str(stock))
        for each in model.graph.initializer:
            if each.name in values:
                array = values.pop(each.name).contiguous().numpy()
                each.CopyFrom(numpy_helper.from_array(array, each.name))
        if values:
            raise SystemExit(f"{stock} is not the int8 MiniLM: it lacks {min(values)}.")
        onnx.save(model, str(target))

    def _project(self, x: Tensor, layer: int, projection: int) -> Tensor:
        bias = self.weights[f"encoder.layer.{layer}.{PROJECTIONS[projection]}.bias"]
        matrix = self.weights[self.matrices[layer * len(PROJECTIONS) + projection]]
        return torch.addmm(bias, x, matrix)

    def _norm(self, x: Tensor, name: str) -> Tensor:
        weight = self.weights[f"{name}.LayerNorm.weight"]
        bias = self.weights[f"{name}.LayerNorm.bias"]
        return F.layer_norm(x, (WIDTH,), weight, bias, 1e-12)
