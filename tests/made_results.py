"""Results made by hand, for tests of what is derived from them."""

from chipmotif.model.motif import word_matrix
from chipmotif.results.model import MotifResult, SearchResult
from chipmotif.run_record import RunRecord


def motif_result(word="CACGTG", log10_p=-20, matches=(), **columns):
    row = {"id": "motif1", "consensus": word, "bound_share": 0.6, "background_share": 0.1, "auroc": 0.8}
    row |= {"centrality": 0.0, "centrality_p_value": "0.5", **columns}
    curves = {"roc": {}, "by_position": {}, "by_rank": {"share": [row["bound_share"]], "scored": False}}
    details = {"matrix": word_matrix(word), "log10_p": log10_p, "matches": list(matches), "view": {}}
    return MotifResult.of_json({"row": row, **details, **curves})


def search_result(motifs, rna=False):
    return SearchResult(rna, {"bound": 500, "unbound": 1500, "background": "matched"}, motifs, run=RunRecord())
