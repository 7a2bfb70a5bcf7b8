"""The TASEP on a ring: its stationary law, one row at a time."""

from ..shared.keys cimport Keys, number_of, reset
from ..queues.labelling cimport Line, Pairing, label_balls
from ..shared.rotations cimport least_rotation
from ..shared.rows cimport FERMIONIC, Row, copy, fill, first_row, i64, length, load, next_row, store, tick, u64


cdef int spread(Line& line, i64 n, Row& word) except -1:
    cdef i64 i
    fill(word, n, 0)
    for i in range(length(line.balls)):
        word[line.balls[i] - 1] = line.labels[i]
    return 0


cdef int gather(object above, Row& word, Line& upper) except -1:
    cdef i64 i
    load(above, FERMIONIC, word)
    upper.balls.clear()
    upper.labels.clear()
    for i in range(length(word)):
        if word[i]:
            upper.balls.push_back(i + 1)
            upper.labels.push_back(word[i])
    return 0


def push_law(dict law, i64 n, i64 size, i64 label):
    """
    Put every row of ``size`` balls under each label word, and give the unpaired balls ``label``.

    A law maps one word of each rotation class to the number of queues of the whole class.
    """
    cdef Line upper, lower
    cdef Pairing work
    cdef Keys classes
    cdef Row word
    cdef list totals = []
    cdef i64 i, clock = 0
    if not 0 <= size <= n or label < 0:
        raise ValueError("the row does not fit on the ring")
    reset(classes, n)
    for above, count in law.items():
        gather(above, word, upper)
        first_row(lower.balls, size, False)
        while True:
            label_balls(upper, lower, label, False, work)
            spread(lower, n, word)
            for i in range(n):
                word.push_back(word[i])
            i = number_of(classes, <u64*>word.data() + least_rotation(word, n))
            if i == len(totals):
                totals.append(count)
            else:
                totals[i] += count
            tick(&clock, 4 * n)
            if not next_row(lower.balls, n, False):
                break
    law = {}
    for i in range(len(totals)):
        copy(word, <i64*>classes.words.data() + i * n, n)
        law[store(word, FERMIONIC)] = totals[i]
        tick(&clock, 4 * n)
    return law


def count_within(dict law, i64 n, i64 size, i64 label, bounds):
    """
    As :func:`push_law`, but only count the rotations of the results that obey ``bounds``.

    A bound is (site counted from 0, least label, greatest label).
    """
    cdef Line upper, lower
    cdef Pairing work
    cdef Row word, limits
    cdef i64 shift, k, site, hits, clock = 0
    load([entry for bound in bounds for entry in bound], FERMIONIC, limits)
    if not 0 <= size <= n or label < 0 or not all([len(bound) == 3 and bound[0] < n for bound in bounds]):
        raise ValueError("the row or a site does not fit on the ring")
    total = 0
    for above, count in law.items():
        gather(above, word, upper)
        first_row(lower.balls, size, False)
        hits = 0
        while True:
            label_balls(upper, lower, label, False, work)
            spread(lower, n, word)
            for shift in range(n):
                for k in range(0, length(limits), 3):
                    site = limits[k] + shift
                    if not limits[k + 1] <= word[site - n * (site >= n)] <= limits[k + 2]:
                        break
                else:
                    hits += 1
            tick(&clock, 4 * n)
            if not next_row(lower.balls, n, False):
                break
        total += count * hits
    return total
