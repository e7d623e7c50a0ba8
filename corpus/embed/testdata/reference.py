"""Print Hugging Face's token ids and sentence-transformers' vectors.

Reads the texts to "tokenize" and to "encode" as JSON, and writes a line for each model that is named.
"""

import json
import sys

from sentence_transformers import SentenceTransformer


def main() -> None:
    request = json.load(sys.stdin)
    for name in sys.argv[1:]:
        model = SentenceTransformer(name, device="cpu")
        ids = model.tokenizer(request["tokenize"], add_special_tokens=False, verbose=False)["input_ids"]
        vectors = model.encode(request["encode"], batch_size=8, normalize_embeddings=True)
        print(json.dumps({"ids": ids, "vectors": vectors.tolist()}))


if __name__ == "__main__":
    main()
