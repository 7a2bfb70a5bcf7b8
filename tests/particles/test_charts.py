from functools import partial

import pytest
from sage.all import QQ

from sage_mlq import TASEP, TAZRP, InfiniteASEP, OpenTASEP, PushTASEP


def test_plots(tmp_path):
    X = OpenTASEP([2, 1], 3)
    for k, plot in enumerate((X.plot(), X.plot_state(), X.plot_densities(), X.plot_correlations(1, 3))):
        plot.save(str(tmp_path / f"{k}.png"))
        assert (tmp_path / f"{k}.png").read_bytes().startswith(b"\x89PNG")


def test_plots_of_correlations(tmp_path):
    for X in (TASEP(range(30), 30), TAZRP([5, 2], 3, t=2), PushTASEP([2, 1], 3, x=[1, 2, 3])):
        X.plot_correlations().save(str(tmp_path / "map.png"))
        assert (tmp_path / "map.png").stat().st_size > 1000 and len(X.plot_state()) > 0


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    "X", [OpenTASEP([2, 1], 3), TAZRP([2, 1], 3), InfiniteASEP({1: QQ((1, 3)), 2: QQ((1, 3))})], ids=str
)
def test_every_plot_takes_options(X, tmp_path):
    by_distance = partial(X.plot_correlation_by_distance, 2, 1)
    for plot in (X.plot, X.plot_state, X.plot_densities, X.plot_correlations, by_distance):
        drawn = plot(cmap="magma", ymax=7, title="A title", figsize=2, legend_loc="best")
        drawn.save(str(tmp_path / "plot.png"))
        assert drawn.ymax() == 7 and drawn._extra_kwds["title"] == "A title"
        with pytest.raises(TypeError, match="colour is no option"):
            plot(colour="red")


def test_the_axis_of_densities_fits_the_data():
    assert OpenTASEP([1], 40).plot_densities().ymin() == 0 and TASEP(range(20), 20).plot_densities().ymax() < 0.06


def test_one_bright_line_does_not_hide_the_rest():
    X = TASEP(range(60), 60)
    assert X.plot_correlations()[0].options()["vmax"] < max(X.correlations().values()) / 3
    connected = X.plot_correlations(connected=True)[0]
    assert connected.options()["vmin"] == -connected.options()["vmax"]
    assert connected.xy_data_array[3][9] == pytest.approx(float(X.correlation(3, 9) - QQ((1, 3600))))


def test_many_labels_are_drawn_against_their_sites():
    X = TASEP(range(50), 50)
    state = X.random_state()
    plot = X.plot_state(state)
    assert plot[0].ydata == list(state) and len(plot.matplotlib().axes) == 2
