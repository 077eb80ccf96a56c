"""Speaks Tenure's protocol. Copy this file beside your model, and end the model with

    tenure.serve(steady=steady, path=path)

Each function takes a request and returns its answer as a dict.
"""
import json
import sys


class NoSolution(Exception):
    """Raise this where the model has no answer. The search then steps back."""


class Names(dict):
    """A JSON object, read as p.beta or p["beta"]. It can be the key of a functools.lru_cache."""

    def __getattr__(self, name):
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"the request has no {name!r}, only {', '.join(self)}") from None

    def __hash__(self):
        return hash(json.dumps(self, sort_keys=True))


def serve(**functions):
    for line in sys.stdin:
        request = json.loads(line, object_hook=Names)
        try:
            answer = functions[request.ask](request)
        except NoSolution as why:
            answer = {"error": str(why)}
        print("\n@tenure", json.dumps(answer, default=lambda array: array.tolist()), flush=True)
