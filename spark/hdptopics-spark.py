#!/usr/bin/env python3
"""The file to give to spark-submit, which runs Python only from a name that ends in .py."""

import sys

from hdptopics_spark._command import main

if __name__ == "__main__":
    sys.exit(main())
