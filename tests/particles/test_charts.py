from sage_mlq import TASEP, TAZRP, OpenTASEP, PushTASEP


def test_plots(tmp_path):
    X = OpenTASEP([2, 1], 3)
    for k, plot in enumerate((X.plot(), X.plot_state(), X.plot_densities(), X.plot_correlations(1, 3))):
        plot.save(str(tmp_path / f"{k}.png"))
        assert (tmp_path / f"{k}.png").read_bytes().startswith(b"\x89PNG")


def test_plots_of_correlations(tmp_path):
    for X in (TASEP(range(30), 30), TAZRP([5, 2], 3, t=2), PushTASEP([2, 1], 3, x=[1, 2, 3])):
        X.plot_correlations().save(str(tmp_path / "map.png"))
        assert (tmp_path / "map.png").stat().st_size > 1000 and len(X.plot_state()) > 0
