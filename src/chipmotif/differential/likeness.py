"""How the libraries resemble each other in the consensus sites."""

import numpy as np

_PSEUDOCOUNT = 4  # at the mean depth. Below a few fragments, the logarithm would show mostly chance.


def likeness(counts: np.ndarray, depths: np.ndarray) -> dict[str, list]:
    """Pearson's correlations and two principal components of the log counts. Empty with under three sites."""
    if len(counts) < 3:
        return {"correlations": [], "components": [], "explained": []}
    depths = np.maximum(depths, 1)
    logs = np.log2(counts * (depths.mean() / depths) + _PSEUDOCOUNT)
    products = _products(logs - logs.mean(0))
    spreads = np.sqrt(np.maximum(products.diagonal(), 1e-9))
    variances, vectors = np.linalg.eigh(_products(logs - logs.mean(1, keepdims=True)) / len(logs))
    variances = np.maximum(variances, 0)
    places = np.pad((vectors * np.sqrt(variances))[:, ::-1], ((0, 0), (0, 1)))[:, :2].round(3)
    places *= np.where(places[0] > 0, -1, 1)  # a component's sign is arbitrary
    return {
        "correlations": (products / np.outer(spreads, spreads)).round(3).tolist(),
        "components": (places + 0.0).tolist(),
        "explained": (np.append(variances[::-1], 0)[:2] / max(variances.sum(), 1e-9)).round(3).tolist(),
    }


def _products(columns: np.ndarray) -> np.ndarray:
    return np.einsum("ij,ik->jk", columns, columns)  # without BLAS, whose last bits depend on its threads
