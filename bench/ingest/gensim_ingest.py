"""Print the seconds that gensim takes to clean a file of posts and build its Dictionary."""

import sys
import time

from gensim.corpora import Dictionary
from gensim.parsing.preprocessing import (
    preprocess_string,
)


def main(path: str) -> None:
    start = time.perf_counter()
    with open(path, encoding="utf-8") as lines:
        dictionary = Dictionary(preprocess_string(line.split("|", 2)[2]) for line in lines)
    print(time.perf_counter() - start, dictionary.num_docs)


if __name__ == "__main__":
    main(sys.argv[1])
