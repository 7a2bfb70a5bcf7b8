"""
A slow and literal model of the definitions. It imports nothing of the package, and nothing of Sage.

A queue is a list of sorted lists, bottom row first. Its kind is "fermionic", "left" or "right", or for a
supersymmetric queue the tuple of its bosonic columns.
"""

from fractions import Fraction
from itertools import combinations, combinations_with_replacement, permutations, product

KINDS = ("fermionic", "left", "right")


def conjugate(parts):
    return [sum(part > j for part in parts) for j in range(max(parts, default=0))]


def is_bosonic(column, kind):
    return column in kind if isinstance(kind, tuple) else kind != "fermionic"


def all_queues(sizes, n, kind):
    choose = combinations if kind == "fermionic" else combinations_with_replacement
    every = (
        [row for row in choose(range(1, n + 1), size) if all(is_bosonic(c, kind) or row.count(c) == 1 for c in row)]
        for size in sizes
    )
    return [list(map(list, rows)) for rows in product(*every)]


def reading(rows, n, kind):
    """The balls as (row, column), in reading order."""
    columns = range(n, 0, -1) if kind == "left" else range(1, n + 1)
    heights = range(1, len(rows) + 1)
    return [
        (r, c)
        for c in columns
        for r in heights[:: 1 if is_bosonic(c, kind) else -1]
        for ball in rows[r - 1]
        if ball == c
    ]


def column_word(rows, n, kind):
    return [r for r, _ in reading(rows, n, kind)]


def unmatched(word, i, cylindrical=False):
    """Cancel neighbouring letters i + 1, i until none are left, and return the positions that remain."""
    left = [p for p, letter in enumerate(word) if letter in (i, i + 1)]
    while True:
        neighbours = list(zip(left, left[1:] + left[:1] if cylindrical else left[1:]))
        pair = next(((a, b) for a, b in neighbours if (word[a], word[b]) == (i + 1, i)), None)
        if pair is None:
            return left
        left = [p for p in left if p not in pair]


def word_operator(word, i, name):
    free = unmatched(word, i, cylindrical=name == "sigma")
    opening, closing = [p for p in free if word[p] > i], [p for p in free if word[p] == i]
    changed = {"drop": opening[:1], "lift": closing[-1:], "drop_all": opening, "sigma": free}[name]
    return [2 * i + 1 - letter if p in changed else letter for p, letter in enumerate(word)]


def row_operator(rows, n, kind, i, name):
    balls = reading(rows, n, kind)
    word = word_operator([r for r, _ in balls], i, name)
    return [sorted(c for (_, c), letter in zip(balls, word) if letter == r) for r in range(1, len(rows) + 1)]


def straighten(rows, n, kind):
    while i := next((i for i in range(1, len(rows)) if len(rows[i]) > len(rows[i - 1])), None):
        rows = row_operator(rows, n, kind, i, "sigma")
    return [row for row in rows if row]


def charge(word):
    word, total = list(word), 0
    while word:
        largest, position, used = max(word), 0, []
        for letter in range(largest, 0, -1):
            while word[position] != letter:
                position += 1
                if position == len(word):
                    position, total = 0, total + largest - letter
            used.append(position)
        word = [letter for p, letter in enumerate(word) if p not in used]
    return total


def ferrari_martin(rows, n, kind):
    """Return the sorted (column, label) of each row, and the triples (row, label, wraps)."""
    step = -1 if kind == "left" else 1
    labelled, pairings, above = [], [], []
    for r in range(len(rows), 0, -1):
        free, here = list(rows[r - 1]), []
        for column, label in sorted(above, key=lambda ball: (-ball[1], step * ball[0])):
            place = column + step * is_bosonic(column, kind)
            while (place - 1) % n + 1 not in free:
                place += step
            free.remove((place - 1) % n + 1)
            here.append(((place - 1) % n + 1, label))
            pairings.append((r + 1, label, int(not 1 <= place <= n)))
        above = sorted(here + [(column, r) for column in free])
        labelled.insert(0, above)
    return labelled, pairings


def maj(rows, n, kind):
    _, pairings = ferrari_martin(straighten(rows, n, kind), n, kind)
    return sum(label - r + 1 for r, label, wraps in pairings if wraps == (kind not in ("left", "right")))


def is_nonwrapping(rows, n, kind):
    return not any(wraps for _, _, wraps in ferrari_martin(straighten(rows, n, kind), n, kind)[1])


def twisted_labels(rows, n):
    """Return the labels of all sites, with anti-particles, and the major index."""
    labels, total = [[len(rows) - (c not in rows[-1]) for c in range(1, n + 1)]], 0
    for r in range(len(rows) - 1, 0, -1):
        above, here, size = labels[0], [None] * n, len(rows[r - 1])
        order = sorted(range(n), key=lambda i: -above[i])
        for sites, step in ((order[:size], 1), (order[size:][::-1], -1)):
            for i in sites:
                j = i
                while here[j % n] is not None or (j % n + 1 in rows[r - 1]) != (step == 1):
                    j += step
                here[j % n] = above[i] - (step == -1)
                total += step * (above[i] - r) * (not 0 <= j < n)
        labels.insert(0, here)
    return labels, total


def collapse(rows, n, kind):
    tableau = [[] for _ in rows]
    for r in range(1, len(rows) + 1):
        for i in range(r - 1, 0, -1):
            rows = row_operator(rows, n, kind, i, "drop_all")
        for j in range(r):
            tableau[j] += [r] * (len(rows[j]) - len(tableau[j]))
    return [row for row in rows if row], [row for row in tableau if row]


def tracking_labels(rows, kind, upwards):
    sign = -1 if kind == "left" else 1
    tagged = [[(column, r) for column in row[::sign]] for r, row in enumerate(rows, 1)]
    for k in range(1, len(rows)):
        for i in range(k, 0, -1) if upwards else range(len(rows) - 1, k - 1, -1):
            unpaired, waiting, staying = [column for column, _ in tagged[i]], tagged[i][:], []
            for below, _ in tagged[i - 1]:
                if reach := [column for column in unpaired if sign * column + is_bosonic(column, kind) <= sign * below]:
                    unpaired.remove(reach[-1])
                    ball = min(
                        (b for b in waiting if sign * b[0] + is_bosonic(b[0], kind) <= sign * below), key=lambda b: b[1]
                    )
                    waiting.remove(ball)
                    staying.append((reach[-1], ball[1]))
            fallen = [(column, tag) for column, (_, tag) in zip(unpaired, waiting)]
            tagged[i - 1 : i + 1] = (sorted(r, key=lambda b: sign * b[0]) for r in (tagged[i - 1] + fallen, staying))
    return [sorted(row) for row in tagged if row]


def quinv(filling):
    total = 0
    for r, row in enumerate(filling):
        for i, j in combinations(range(len(row)), 2):
            over = filling[r + 1][i] if r + 1 < len(filling) and i < len(filling[r + 1]) else 0
            x, z, y = (over, 0), (row[j], 1), (row[i], 2)
            total += x < y < z or y < z < x or z < x < y
    return total


def fillings_with_quinv(rows, value):
    every = product(*(set(permutations(row)) for row in rows))
    return [list(map(list, filling)) for filling in every if quinv(filling) == value]


def exclusion_moves(state, t):
    for i in range(len(state)):
        j = (i + 1) % len(state)
        swapped = list(state)
        swapped[i], swapped[j] = state[j], state[i]
        yield tuple(swapped), (1 if state[j] > state[i] else t)


def zero_range_moves(state, x, t=0):
    for i, site in enumerate(state):
        for k, label in enumerate(sorted(site, reverse=True)):
            sites = [list(site) for site in state]
            sites[i].remove(label)
            sites[(i + 1) % len(state)].append(label)
            yield tuple(tuple(sorted(site, reverse=True)) for site in sites), Fraction(t) ** k / Fraction(x[i])


def push_moves(state, x, t):
    """Yield each next state, its rate, and the labels that cross from the last site to the first."""
    n = len(state)

    def settle(ring, label, site, start, rate, crossed):
        places = [i % n for i in range(site + 1, site + n) if i % n != start and ring[i % n] < label]
        if not places:
            yield tuple(ring[:start] + [label] + ring[start + 1 :]), rate, crossed
        for k, place in enumerate(places):
            share = Fraction(t) ** k / sum(Fraction(t) ** i for i in range(len(places)))
            after = ring[:place] + [label] + ring[place + 1 :]
            yield from settle(after, ring[place], place, start, rate * share, crossed + [label] * (place < site))

    for j in range(n):
        yield from settle(list(state), state[j], j, j, 1 / Fraction(x[j]), [])


def is_stationary(law, moves):
    flow = dict.fromkeys(law, 0)
    for state, probability in law.items():
        for target, rate in moves(state):
            flow[state] -= probability * rate
            flow[target] += probability * rate
    return sum(law.values()) == 1 and not any(flow.values())


def open_moves(state, alpha, beta, t=0, gamma=0, delta=0):
    for i in range(len(state) - 1):
        yield (*state[:i], state[i + 1], state[i], *state[i + 2 :]), (1 if state[i] < state[i + 1] else t)
    if state:
        yield (*state[:-1], -state[-1]), (alpha if state[-1] < 0 else gamma)
        yield (-state[0], *state[1:]), (beta if state[0] > 0 else delta)


def moves_with_rates(state, rate):
    for i in range(len(state)):
        j = (i + 1) % len(state)
        if state[j] > state[i]:
            swapped = list(state)
            swapped[i], swapped[j] = state[j], state[i]
            yield tuple(swapped), rate(state[j], state[i])


def alexandersson(shape, basement, q, t, x):
    """Sum the non-attacking fillings of Alexandersson, arXiv:1602.05153, whose rows stand from the top down."""
    n = len(shape)
    cells = [(r, j) for r in range(n) for j in range(1, shape[r] + 1)]
    total = 0
    for entries in product(range(1, n + 1), repeat=len(cells)):
        F = {**{(r, 0): basement[r] for r in range(n)}, **dict(zip(cells, entries))}
        if any(
            F[r, j] == F[other, k]
            for r, j in F
            for other, k in F
            if (k == j and other != r) or (k == j + 1 and other > r)
        ):
            continue
        weight = 1
        for r, j in cells:
            lower = [(other, j) for other in range(r + 1, n) if j <= shape[other] <= shape[r]]
            higher = [(other, j - 1) for other in range(r) if j - 1 <= shape[other] < shape[r]]
            arm, leg = len(lower + higher), shape[r] - j
            own, left = F[r, j], F[r, j - 1]
            if own > left:
                weight *= q ** (leg + 1)
            if own != left:
                weight *= (1 - t) / (1 - q ** (leg + 1) * t ** (arm + 1))
            weight *= x[own - 1] * t ** sum((own > F[c]) + (F[c] > left) - (own > left) == 0 for c in lower + higher)
        total += weight
    return total
