"""BERT's uncased tokenizer, from the vocabulary in a Hugging Face tokenizer file."""

import json
import re
import unicodedata
from pathlib import Path

WORD = re.compile(r"[^\W_]+|\S")


class WordPiece:
    def __init__(self, tokenizer: Path) -> None:
        self.ids: dict[str, int] = json.loads(tokenizer.read_text())["model"]["vocab"]

    def encode(self, text: str, limit: int) -> list[int]:
        """At most `limit` token ids, [CLS] and [SEP] included."""
        decomposed = unicodedata.normalize("NFD", text.lower())
        plain = "".join(c for c in decomposed if unicodedata.category(c) != "Mn")
        pieces = [piece for word in WORD.findall(plain) for piece in self._split(word)]
        return [self.ids["[CLS]"], *pieces[: limit - 2], self.ids["[SEP]"]]

    def _split(self, word: str) -> list[int]:
        pieces: list[int] = []
        while word:
            prefix = "##" if pieces else ""
            ends = range(min(len(word), 20), 0, -1)
            end = next((end for end in ends if prefix + word[:end] in self.ids), 0)
            if end == 0:
                return [self.ids["[UNK]"]]
            pieces.append(self.ids[prefix + word[:end]])
            word = word[end:]
        return pieces
