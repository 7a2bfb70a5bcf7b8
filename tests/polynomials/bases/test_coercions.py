from helpers import printed
from sage.all import (
    ZZ,
    SymmetricFunctions,
)

import sage_mlq as mlq


def Sym(q):
    return SymmetricFunctions(q.parent().fraction_field())


def test_our_bases_add_no_path_to_sages_searches():
    """A search that fails walks every path of registered coercions into a basis. So none may lead through ours."""
    script = """
        Sym = SymmetricFunctions(QQ)
        def registered():
            bases = Sym.s(), Sym.m(), Sym.e(), Sym.h(), Sym.p()
            return [len(basis._introspect_coerce()["_coerce_from_list"]) for basis in bases]
        expected = registered()
        if Sym.s().construction() is None:
            expected[0] += 1  # the one bridge from smaller rings, which leads nowhere further
        ours = [QWhittakerBasis(Sym, v) for v in range(2, 17)]
        ours += [MacdonaldBases(Sym, v, 17).P() for v in range(2, 17)]
        print(registered() == expected, Sym.s()([2, 1]))
        for basis in ours:
            Sym.m()(basis(ours[0][2]) + Sym.s()[2]) + basis[1]
        alarm(60)  # a guard against hanging, not a measurement
        print(Sym.p()([3, 1]), Sym.m()([2, 2]), Sym.s().has_coerce_map_from(GF(2)), ours[3].has_coerce_map_from(GF(3)))
    """
    found = printed("from sage.all import *\nfrom sage_mlq import *\n", script)
    assert found == "True s[2, 1]\np[3, 1] m[2, 2] False False\n"


def test_a_kronecker_product_over_the_integers():
    Sym = SymmetricFunctions(ZZ["q"])
    W, s = mlq.QWhittakerBasis(Sym), Sym.s()
    assert s(W[2].itensor(W[1, 1])) == s[1, 1] + W.q * s[2]


def test_a_basis_that_is_dropped_is_freed():
    script = """
        Sym = SymmetricFunctions(QQ)
        def used(v):
            bases = [MacdonaldBases(Sym, v, 1001).P(), QWhittakerBasis(Sym, v), ASEPBasis(QQ["x,y"], v, 1001)]
            Sym.m()(bases[0](Sym.s()[2]) * bases[1][1]), bases[2][0, 1].expand()
            return map(weakref.ref, bases)
        references = [reference for v in range(2, 202) for reference in used(v)]
        for _ in range(5):
            gc.collect()
        print(sum(reference() is not None for reference in references) < 200)
    """
    assert printed("import gc, weakref\nfrom sage.all import *\nfrom sage_mlq import *\n", script) == "True\n"
