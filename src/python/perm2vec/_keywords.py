"""What `help()` says of the keywords. A test keeps the names and the defaults equal to those that Java declares."""

import inspect
import textwrap
from collections.abc import Callable
from typing import TypeVar

Documented = TypeVar("Documented")

# Each group maps a keyword, with its default if it has one, to its meaning.
Group = dict[str, str]

CODE: Group = {
    "matrix": 'The form of H: "systematic", "cyclic" or "cycle-reduced". The default is "systematic", except that'
    " an LDPC family, or a matrix of your own, keeps the form that it has.",
    "generator=False": "Whether your matrix is the generator matrix G, and not H.",
    "transpose=False": "Whether your matrix is transposed.",
    'bit_order="lsb-first"': 'In a cyclic code, bit i is the coefficient of x^i. MATLAB and galois have "msb-first".',
    'parity="last"': 'Where the parity bits are. Octave, AFF3CT and komm have "first".',
    "field_polynomial": "Another primitive polynomial for a BCH code, such as 0x83.",
    "encoding": '"systematic", or "generator" for words that are m·G. Only polar: codes default to "generator".',
    "crc": "The polynomial of a CRC that follows the message, such as 0xE21. Then k counts the payload.",
    "group": 'The permutations to select from: "cyclic", "affine" or "quasi-cyclic". The default is "cyclic" for bch:,'
    ' "affine" for ebch:, and "quasi-cyclic" for the LDPC families.',
    "automorphisms": "Permutations that generate the group, as a file or as an array with one in each row.",
    "permutations": "The very permutations to select from, as a file or as an array with one in each row.",
}

CONSTITUENT: Group = {
    'decoder="bp"': 'The decoder that runs on each permuted word: "bp" (belief propagation), "wbp" (weighted BP),'
    ' "min-sum", "sc" (successive cancellation, the default for polar:), "scl:8" (its list decoder), "osd:2" (ordered'
    ' statistics), "near-ml" (nearly maximum likelihood) or "algebraic". Or your own: a callable that takes float32'
    " LLRs [words, n] and returns bits [words, n]. A torch.nn.Module gets tensors on its own device, in evaluation"
    " mode and without gradients.",
    "decoder_name": "The name of your own decoder. Stored work is reused only under the same name, and is otherwise set"
    " aside. So change it whenever the weights change.",
    "thread_safe=False": "Whether several threads may call your own decoder at once. If not, it runs on the thread that"
    " called perm2vec.",
    "iterations=5": "The most iterations of a BP run. The default is 50 for nr-ldpc: and ccsds:.",
    "min_sum_scale=0.75": "The factor by which min-sum scales the messages of its checks.",
    'schedule="flooding"': 'BP updates all checks at once, or with "layered" one after another.',
    "graph": "Another matrix for BP to run on, or its file, or a list of them. The rows must be checks of the code.",
    "drop_check": "BP runs on H without this row, counted from 0.",
    "weights": "The file of a trained model, in place of the bundled one. A list gives both a ranker and WBP weights.",
    "group": "The permutations to select from, as for `Code`. It is for a code that was not given a group of its own.",
}

SCORER: Group = {
    'scorer="auto"': 'Where a ranker runs: "cpu", or on a GPU "cuda" or "cublas". With "auto" it follows the decoder.'
}

RANKER: Group = {
    "select": 'The kind of ranker: "compact", which is the default, or "gps", the model of the perm2vec paper.',
    "top=1": "How many permutations it names for a word.",
    **SCORER,
}

ENSEMBLE: Group = {
    "select": 'Which permutations of a word the decoder runs on. "none" is the plain decoder, run once. "adaptive" goes'
    ' on until the word is settled, and "all" runs them all. "random", the rankers "compact" and "gps", and "greedy"'
    ' (for Reed-Muller and polar codes) choose `top` of them. "guess" guesses bits where BP has failed. The usual'
    ' default is "adaptive", so plain BP needs select="none". If you give `top`, the default is "compact", or "greedy"'
    ' for "sc" and "scl". The default is "none" for your own decoder, for "scl", for the LDPC families and for a code'
    " without permutations.",
    "top=1": 'How many permutations are run. For "guess" it is a power of two, and 16 by default.',
    "post": 'A second decoder, such as "osd:2", for the words not yet proven to be the likeliest codeword.',
    **SCORER,
}

HARDWARE: Group = {
    'backend="auto"': '"cpu" or "cuda". "auto" takes a GPU, and warns if one is there and cannot be used.',
    "devices": "The numbers of the GPUs to use. The default is all.",
    "threads": "The number of CPU threads. The default is one for each core. With your own decoder it is two, unless"
    " that decoder is thread-safe or has a `post`.",
    "seed=1": "The seed of all random numbers.",
}

VALUES: Group = {
    'llr_sign="positive-zero"': 'A positive value means bit 0. With "positive-one" or "sionna" it means bit 1. Your own'
    " decoder always gets LLRs in which a positive value means bit 0.",
    "sigma": 'Says that the values are not LLRs, but ±1 plus noise of this standard deviation. "auto" estimates it.',
    "in_format": '"bits" for hard decisions, or "uint8" for soft values that are centred on 127.5.',
}

OUTPUT: Group = {
    'output="codeword"': 'With "llr", one BP run makes all its iterations, and its posterior LLRs are returned too.',
}

CHANNEL: Group = {'channel="awgn"': 'White Gaussian noise, "rayleigh" fading, or "bsc" for hard decisions.'}

SIMULATION: Group = {
    "ebn0=[1, 2, 3, 4, 5]": "The signal-to-noise ratio Eb/N0 of each point, in decibels, or one number.",
    "errors=300": "A point ends at this many wrong words.",
    "max_words=10000000": "A point also ends at this many words.",
    "max_seconds": "A point also ends after this many seconds.",
    "min_fer=0": "The curve ends after a point whose frame error rate is below this.",
    'sampling="plain"': '"stratified" draws words by their number of errors, which is quicker at low error rates.',
    **CHANNEL,
    "out": "A .json, .csv or .txt file for the result. Work that it holds already is not done again.",
    "plot": "An .svg, .png or .tex file for a picture of the result.",
    "label": "The curve's name in files and plots. The default names the code and the decoder.",
    'shard="0/1"': '"I/N" splits the work into N jobs, and does only job I, counted from 0.',
}

DATASET: Group = {
    "ebn0=[1, 2, 3, 4, 5, 6, 7]": "The words take these values of Eb/N0, in decibels, in turn.",
    **CHANNEL,
    'codewords="random"': 'What is sent. "zero" is the all-zero word.',
    'labels="permutations"': 'Whether the decoder succeeds under each permutation, or with "ml" the near-ML decision.',
    "drop_zero_syndrome=False": "Whether a word that arrives as a codeword is replaced by one that does not.",
    "sweep": "In the affine group, how many permutations are preselected and labelled for a word. The default is 96.",
    "shard_size=65536": "How many words each file of a folder holds.",
}


def documented(*groups: Group) -> Callable[[Documented], Documented]:
    """Lists these keywords at the end of a docstring."""

    def add(target: Documented) -> Documented:
        lines = [inspect.cleandoc(target.__doc__ or ""), "", "Keywords, with their defaults. None means the default."]
        for group in groups:
            for keyword, meaning in group.items():
                lines += [f"  {keyword}", textwrap.indent(textwrap.fill(meaning, 66), " " * 6)]
        target.__doc__ = "\n".join(lines)
        return target

    return add
