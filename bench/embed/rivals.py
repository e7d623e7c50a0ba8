"""The other side of measure.py. Reads a JSON list of texts on standard input.

rivals.py encode MODEL    prints the seconds that sentence-transformers takes for them
rivals.py bertopic        prints each text's topic by BERTopic, as JSON
"""

import json
import sys
import time


def encode(texts: list[str], name: str) -> float:
    from sentence_transformers import SentenceTransformer

    model = SentenceTransformer(name, device="cpu")
    model.encode(texts[:32])
    start = time.perf_counter()
    model.encode(texts)
    return time.perf_counter() - start


def bertopic(texts: list[str]) -> list[int]:
    """Everything is at its default. The texts are encoded once, for the fit and for placing its outliers."""
    from bertopic import BERTopic
    from sentence_transformers import SentenceTransformer

    encoder = SentenceTransformer("all-MiniLM-L6-v2", device="cpu")
    vectors = encoder.encode(texts)
    model = BERTopic(embedding_model=encoder)
    topics, _ = model.fit_transform(texts, vectors)
    if -1 in topics and max(topics) >= 0:
        topics = model.reduce_outliers(texts, topics, strategy="embeddings", embeddings=vectors)
    return [int(topic) for topic in topics]


if __name__ == "__main__":
    given = json.load(sys.stdin)
    print(json.dumps(encode(given, sys.argv[2]) if sys.argv[1] == "encode" else bertopic(given)))
