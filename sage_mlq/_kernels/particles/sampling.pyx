"""Exact samples of queues and of their pairings. All chance comes from the caller's random bits."""

from libc.string cimport memcpy
from libcpp.algorithm cimport lower_bound, sort
from libcpp.vector cimport vector

from ..queues.labelling cimport Line, Pairing, label_balls, step_down
from ..shared.rows cimport FERMIONIC, Row, fill, i64, length, load, store, tick, u64


cdef class Coin:
    """A rational probability, with the first 32 bits of its expansion."""

    cdef object above, below
    cdef u64 start

    def __cinit__(self, above, below):
        if not 0 <= above <= below or not below:
            raise ValueError("a probability is out of range")
        self.start, self.above = divmod(above << 32, below)
        self.below = below


cdef class Dice:
    """Uniform integers without bias, made of the caller's random bits."""

    cdef object getrandbits
    cdef vector[unsigned int] words
    cdef i64 batch, clock

    def __cinit__(self, getrandbits):
        self.getrandbits = getrandbits
        self.batch = 8

    cdef unsigned int word(self) except? 0:
        cdef bytes data
        if self.words.empty():
            self.batch = min(2 * self.batch, 4096)
            tick(&self.clock, 4 * self.batch)
            data = self.getrandbits(32 * self.batch).to_bytes(4 * self.batch, "little")
            self.words.resize(self.batch)
            memcpy(self.words.data(), <char*>data, 4 * self.batch)
        cdef unsigned int value = self.words.back()
        self.words.pop_back()
        return value

    cdef i64 below(self, unsigned int bound) except -1:
        """Scale a word to ``bound``, and reject the few words that would favour some values."""
        cdef u64 scaled = <u64>self.word() * bound
        while <unsigned int>scaled < bound and <unsigned int>scaled < (0U - bound) % bound:
            scaled = <u64>self.word() * bound
        return scaled >> 32

    cdef bint toss(self, Coin coin) except -1:
        """Compare a uniform number with the probability, one word of each after another, until they differ."""
        cdef u64 drawn = self.word(), digit = coin.start
        if drawn != digit:
            return drawn < digit
        rest = coin.above
        while drawn == digit:
            digit, rest = divmod(rest << 32, coin.below)
            drawn = self.word()
        return drawn < digit

    cdef i64 run(self, Coin coin, i64 most) except -1:
        """Count the heads before the first tail, up to ``most``."""
        cdef i64 heads = 0
        while heads < most and self.toss(coin):
            heads += 1
        return heads

    cdef int subset(self, i64 n, i64 size, Row& balls) except -1:
        cdef i64 site, placed = 0
        balls.resize(size + 1)
        for site in range(n):
            balls[placed] = site + 1
            placed += self.below(<unsigned int>(n - site)) < size - placed
        balls.resize(size)
        return 0


cdef i64 ENDLESS = 1ULL << 62


cdef int check_rows(object sizes, i64 n) except -1:
    if not 0 <= n < (<i64>1) << 32 or not all([0 <= part <= n for part in sizes]):
        raise ValueError("the rows must fit on a ring of fewer than 2^32 sites")
    return 0


def random_projection(sizes, i64 n, getrandbits):
    """Return the bottom labels of a uniformly random queue with these row sizes."""
    cdef Line upper, lower
    cdef Pairing work
    cdef Row word
    cdef Dice dice = Dice(getrandbits)
    cdef i64 r, i
    check_rows(sizes, n)
    for r in range(len(sizes), 0, -1):
        dice.subset(n, sizes[r - 1], lower.balls)
        label_balls(upper, lower, r, False, work)
        step_down(upper, lower)
    fill(word, n, 0)
    for i in range(length(upper.balls)):
        word[upper.balls[i] - 1] = upper.labels[i]
    return store(word, FERMIONIC)


def random_subsets(sizes, i64 n, getrandbits):
    """Yield a uniformly random fermionic row of each size."""
    cdef Row balls
    cdef Dice dice = Dice(getrandbits)
    check_rows(sizes, n)
    for size in sizes:
        dice.subset(n, size, balls)
        yield store(balls, FERMIONIC)


cdef class FreeBalls:
    """The balls of a row that are not yet paired, in a Fenwick tree."""

    cdef Row columns, tree, is_taken
    cdef i64 count, top

    cdef int start(self, object row) except -1:
        cdef i64 i
        load(row, FERMIONIC, self.columns)
        self.count = length(self.columns)
        fill(self.is_taken, self.count, 0)
        self.top = 1
        while self.top <= self.count:
            self.top *= 2
        fill(self.tree, self.top, 0)
        for i in range(1, self.top):
            self.tree[i] = max(0, min(i, self.count) - (i & (i - 1)))
        return 0

    cdef inline i64 place_of(self, i64 column) noexcept:
        return lower_bound(self.columns.begin(), self.columns.end(), column) - self.columns.begin()

    cdef inline i64 before(self, i64 place) noexcept:
        cdef i64 total = 0
        while place:
            total += self.tree[place]
            place &= place - 1
        return total

    cdef inline i64 with_rank(self, i64 rank) noexcept:
        cdef i64 place = 0, step = self.top // 2, passed
        while step:
            passed = self.tree[place + step] <= rank
            rank -= passed * self.tree[place + step]
            place += passed * step
            step //= 2
        return place

    cdef inline i64 take(self, i64 place) noexcept:
        cdef i64 node = place + 1
        self.is_taken[place] = 1
        self.count -= 1
        while node < self.top:
            self.tree[node] -= 1
            node += node & -node
        return self.columns[place]


cdef class Skips:
    """Draws s below a bound, with a probability that is proportional to (a/b)^s."""

    cdef Dice dice
    cdef Coin coin
    cdef bint is_reversed, is_even
    cdef i64 few

    def __cinit__(self, a, b, getrandbits):
        self.dice = Dice(getrandbits)
        self.is_reversed = a > b
        self.is_even = a == b
        self.coin = Coin(min(a, b), max(a, b))
        self.few = ENDLESS if a == b else min(max(a, b) // abs(a - b), ENDLESS)

    cpdef i64 draw(self, i64 bound) except -1:
        cdef i64 s
        if not 0 < bound < (<i64>1) << 32:
            raise ValueError("the bound is out of range")
        if bound >= self.few:
            s = self.dice.run(self.coin, ENDLESS) % bound
        else:
            # All weights are close, so a uniform proposal is soon accepted.
            s = self.dice.below(<unsigned int>bound)
            while not self.is_even and self.dice.run(self.coin, s) < s:
                s = self.dice.below(<unsigned int>bound)
        return bound - 1 - s if self.is_reversed else s


def random_pairing(rows, i64 height, bint bosonic, Skips skips not None):
    """
    Pair ``height`` sorted rows, which come from the top down. Return (column, label) for each ball of the last.

    Fermions pair to the right, and take a free ball directly below first. Bosons pair strictly to the left.
    """
    cdef Row columns, labels, is_paired
    cdef FreeBalls free = FreeBalls()
    cdef i64 i, place, rank, start, end, clock = 0
    for row in rows:
        free.start(row)
        if free.count < length(columns):
            raise ValueError("a row is smaller than the one above")
        fill(is_paired, length(columns), 0)
        start = 0
        while start < length(columns):
            end = start
            while end < length(columns) and labels[end] == labels[start]:
                place = free.place_of(columns[end])
                if not bosonic and place < length(free.columns) and free.columns[place] == columns[end]:
                    if not free.is_taken[place]:
                        free.take(place)
                        is_paired[end] = 1
                end += 1
            for i in range(start, end):
                if not is_paired[i]:
                    rank = free.before(free.place_of(columns[i]))
                    rank += free.count - 1 - skips.draw(free.count) if bosonic else skips.draw(free.count)
                    columns[i] = free.take(free.with_rank(rank - free.count * (rank >= free.count)))
                tick(&clock, 20)
            start = end
        for place in range(length(free.columns)):
            if not free.is_taken[place]:
                columns.push_back(free.columns[place])
                labels.push_back(height)
        height -= 1
    return list(zip(store(columns, FERMIONIC), store(labels, FERMIONIC)))


cdef struct Run:
    i64 label
    i64 count


cdef class Levels:
    """
    The level j is marked with the probability c t^j, where c is the fraction ``scale`` and t = a/b.

    From ``first_rare`` on, these probabilities sum to 1 at most.
    """

    cdef Coin scale, tail
    cdef i64 first_rare

    def __cinit__(self, scale, a, b, i64 first_rare):
        above, below = scale
        if not (0 <= a < b and first_rare >= 0):
            raise ValueError("t or the first rare level is out of range")
        self.scale = None if above == below else Coin(above, below)
        self.first_rare = first_rare
        self.tail = Coin(above * a ** <object>first_rare * b, below * b ** <object>first_rare * (b - a))


cdef class InfiniteQueues:
    """
    The fermionic and the bosonic queues on the integers, which have the same past.

    Row a has the fraction ``odds[a - 1]``, as (above, below). In a fermionic cell these are the odds of a ball, and in a
    bosonic cell each further ball weighs that much. They decrease, and t = a/b is below 1.
    """

    cdef Dice dice
    cdef Coin skip
    cdef Levels levels
    cdef list odds
    cdef i64 height
    # Entry a holds the labels that wait for row a, in increasing order. Thin labels wait by the million, so equal
    # ones are only counted.
    cdef vector[vector[Run]] waiting

    def __cinit__(self, odds, a, b, Levels levels not None, getrandbits):
        """The ``levels`` have the scale 1."""
        if not (0 <= a < b and all([min(above, below) > 0 for above, below in odds])):
            raise ValueError("the odds or t are out of range")
        if any([upper[0] * lower[1] >= lower[0] * upper[1] for lower, upper in zip(odds, odds[1:])]):
            raise ValueError("the odds must decrease")
        self.dice = Dice(getrandbits)
        self.skip = Coin(a, b)
        self.levels = levels
        self.odds = list(odds)
        self.height = len(odds)
        self.waiting.resize(self.height + 1)

    cdef inline int wait(self, i64 row, i64 label) except -1:
        cdef vector[Run]* line = &self.waiting[row]
        cdef i64 place = line.size(), i
        while place and line[0][place - 1].label > label:
            place -= 1
        if not place or line[0][place - 1].label < label:
            line.resize(line.size() + 1)
            for i in range(<i64>line.size() - 1, place, -1):
                line[0][i] = line[0][i - 1]
            line[0][place] = Run(label, 0)
            place += 1
        line[0][place - 1].count += 1
        return tick(&self.dice.clock, <i64>line.size() - place)

    cdef i64 label_ball(self, i64 row, i64 above) except -1:
        """Label a ball of this row, over which stands the label ``above``, or 0."""
        cdef vector[Run]* line = &self.waiting[row]
        cdef i64 place, label
        for place in range(<i64>line.size() - 1, -1, -1):
            label = line[0][place].label
            if label <= above:
                break
            if self.dice.run(self.skip, line[0][place].count) < line[0][place].count:
                line[0][place].count -= 1
                if not line[0][place].count:
                    line.erase(line.begin() + place)
                if above:
                    self.wait(row, above)
                return label
        return above if above else row

    cdef inline bint has_power(self, i64 k) except -1:
        """Return true with the probability t^k."""
        return self.dice.run(self.skip, k) == k

    cdef inline bint is_marked(self, Levels levels, i64 k) except -1:
        return (levels.scale is None or self.dice.toss(levels.scale)) and self.has_power(k)

    cdef i64 next_level(self, Levels levels, i64 k) except -2:
        """Return the first marked level from k on, or -1."""
        cdef i64 candidate, j
        while k < levels.first_rare:
            if self.is_marked(levels, k):
                return k
            k += 1
        # Propose each level with the probability that it is marked, and keep it if no earlier one is.
        if not (self.dice.toss(levels.tail) and self.has_power(k - levels.first_rare)):
            return -1
        candidate = k + self.dice.run(self.skip, ENDLESS)
        for j in range(k, candidate):
            if self.is_marked(levels, j):
                return -1
        return candidate

    cdef i64 arrivals(self, Coin z, Levels levels) except -1:
        """
        Draw g in proportion to z^g / (t; t)_g. It is the sum over the levels k of geometric numbers with ratios z t^k.

        Only a marked level can count. The scale of the levels is 1, or it is z and saves most tosses if z is small.
        """
        cdef i64 total = 0, level = self.next_level(levels, 0)
        while level >= 0:
            if levels.scale is not None or self.dice.toss(z):
                total += 1
                while self.has_power(level) and self.dice.toss(z):
                    total += 1
            level = self.next_level(levels, level + 1)
        return total

    cdef int draw(self, i64 row, i64 balls, Row* labels) except -1:
        """Pass some balls through a row. Their labels wait for the row below, and are listed if there is a list."""
        cdef i64 label, _
        for _ in range(balls):
            label = self.label_ball(row, 0)
            if row > 1:
                self.wait(row - 1, label)
            if labels:
                labels.push_back(label)
                tick(&self.dice.clock, 1)
        return 0

    cdef int draw_past(self) except -1:
        cdef i64 r, row
        for r in range(self.height + 1):
            self.waiting[r].clear()
        for r in range(self.height - 1, 0, -1):
            lower, whole = self.odds[r - 1]
            for row in range(r + 1, self.height + 1):
                above, below = self.odds[row - 1]
                self.draw(row, self.arrivals(Coin(above * whole, below * lower), self.levels), NULL)
        return 0

    def fermionic(self, i64 size, bint all_rows):
        """Return the labels of ``size`` sites in row 1, or in each row from the bottom up. An empty cell has 0."""
        cdef vector[Row] found
        cdef list cells = [Coin(above, above + below) for above, below in self.odds]
        cdef i64 site, row, label
        if size < 0:
            raise ValueError("the length is negative")
        found.resize(self.height if all_rows else 1)
        for row in range(<i64>found.size()):
            fill(found[row], size, 0)
        self.draw_past()
        for site in range(size):
            label = 0
            for row in range(self.height, 0, -1):
                if self.dice.toss(<Coin>cells[row - 1]):
                    label = self.label_ball(row, label)
                elif label:
                    self.wait(row, label)
                    label = 0
                if row <= <i64>found.size():
                    found[row - 1][site] = label
        return [store(found[row], FERMIONIC) for row in range(<i64>found.size())]

    def bosonic(self, i64 size, bint all_rows, list levels not None, list names not None):
        """
        Return the same for the bosonic queue, whose columns go from right to left. A cell is a decreasing tuple.

        Each row has ``levels`` with its odds as their scale, and the label a is written as ``names[a]``.
        """
        cdef list found = [[()] * size for _ in range(self.height if all_rows else 1)]
        cdef Row labels
        cdef Levels own
        cdef i64 site, row, i
        if len(levels) != self.height or len(names) <= self.height:
            raise ValueError("each row needs its levels and its name")
        for own in levels:
            if own is None or own.scale is None:
                raise ValueError("the odds of a bosonic cell must be below 1")
        self.draw_past()
        for site in range(size - 1, -1, -1):
            for row in range(1, self.height + 1):
                own = levels[row - 1]
                labels.clear()
                self.draw(row, self.arrivals(own.scale, own), &labels if row <= len(found) else NULL)
                if not labels.empty():
                    sort(labels.begin(), labels.end())
                    found[row - 1][site] = tuple([names[labels[i]] for i in range(length(labels) - 1, -1, -1)])
        return list(map(tuple, found))
