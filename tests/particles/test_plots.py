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
    for plot in plots_of(X):
        drawn = plot(cmap="magma", ymax=7, title="A title", figsize=2, legend_loc="best")
        drawn.save(str(tmp_path / "plot.png"))
        assert drawn.ymax() == 7 and drawn._extra_kwds["title"] == "A title"
        with pytest.raises(TypeError, match="colour is no option"):
            plot(colour="red")


def plots_of(X):
    by_distance = partial(X.plot_correlation_by_distance, 2, 1)
    return X.plot, X.plot_state, X.plot_densities, X.plot_correlations, by_distance


@pytest.mark.parametrize(
    "X",
    [OpenTASEP([2, 1], 3), TAZRP([2, 1], 3), TASEP([2, 1], 8), InfiniteASEP(dict.fromkeys(range(1, 20), QQ((1, 20))))],
    ids=str,
)
def test_every_plot_takes_an_entry_for_the_legend(X):
    from matplotlib.colors import to_hex

    for plot in plots_of(X):
        legend = plot(legend_label="mine", legend_color="red").matplotlib().axes[0].get_legend()
        assert "mine" in [text.get_text() for text in legend.get_texts()]
        assert {to_hex(text.get_color()) for text in legend.get_texts()} == {"#ff0000"}
        plot(legend_color="red").matplotlib()


def test_two_plots_keep_their_own_entries():
    first, second = (TASEP([2, 1], n).plot_correlation_by_distance(2, 1, legend_label=f"{n} sites") for n in (4, 5))
    legend = (first + second).matplotlib().axes[0].get_legend()
    assert [text.get_text() for text in legend.get_texts()] == ["4 sites", "5 sites"]


def test_a_logarithmic_scale_of_colours(tmp_path):
    from matplotlib.colors import LogNorm

    X = TASEP(range(20), 20)
    norm = LogNorm()
    axes = X.plot_correlations(norm=norm).matplotlib().axes[0]
    assert isinstance(axes.images[0].norm, LogNorm)
    assert axes.images[0].norm.vmin == pytest.approx(float(min(filter(None, X.correlations().values()))))
    assert X.plot_correlations(norm=norm, vmax=1).matplotlib().axes[0].images[0].norm.vmax == 1
    assert isinstance(X.plot_state(norm=norm).matplotlib().axes[0].collections[0].norm, LogNorm)
    for plot in plots_of(X)[1:]:
        plot(norm=norm).save(str(tmp_path / "plot.png"))
    assert norm.vmin is None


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
    assert plot[0].ydata == list(state)
    (axes,) = plot.matplotlib().axes
    assert len(axes.collections[0].get_facecolors()) == 1
    axes, bar = X.plot_state(state, colorbar=True).matplotlib().axes
    assert bar.get_ylabel() == "label" and sum(axes.collections[0].cmap(1.0)[:3]) < 1.7


@pytest.mark.parametrize("connected", [False, True])
def test_the_colour_bar_of_a_heat_map_has_a_label(connected):
    bar = TASEP(range(5), 5).plot_correlations(connected=connected).matplotlib().axes[1]
    assert bar.get_ylabel() == "connected " * connected + "correlation"


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_logarithmic_axis_leaves_room_for_the_end_markers(tmp_path):
    X = InfiniteASEP({1: 0.4, 2: 0.2}, 0.3)
    curve = partial(X.plot_correlation_by_distance, 1, 1, range(1, 400), connected=True)
    for plot in curve(scale="semilogy"), curve(scale=("loglog", 2)), curve():
        axes = plot.matplotlib(**{"scale": "semilogy", **plot._extra_kwds}).axes[0]
        (line,) = axes.lines
        for point in axes.transData.transform(line.get_xydata()):
            assert line.get_clip_box().padded(-line.get_markersize()).contains(*point)
    assert curve(scale="semilogy").ymin() < X.correlation(1, 1, 0, 399, connected=True) / 5
    for plot in OpenTASEP([1], 40, 0.01).plot_densities, X.plot_densities:
        plot(scale="semilogy").save(str(tmp_path / "plot.png"))


@pytest.mark.parametrize("t", [0.1, QQ((1, 10))])
def test_values_that_are_too_small_for_a_machine_float(t):
    X = InfiniteASEP({1: QQ((49, 50)), 2: QQ((1, 100))}, t)
    plot = X.plot_correlations(0, 400, connected=True)
    assert plot[0]._options["colorbar_options"]["label"] == "connected correlation / 1e-374"
    assert round(plot[0].xy_data_array[1][1], 1) == 6.4
    plot = X.plot_correlation_by_distance(1, 1, [400], connected=True)
    assert round(plot[0].ydata[0], 1) == 6.4 and plot._extra_kwds["axes_labels"][1].endswith(" / 1e-374")
    with pytest.warns(UserWarning, match="too small for a machine float"):
        X.plot_correlation_by_distance(1, 1, [1, 400], connected=True, scale="semilogy")


def test_every_logarithmic_scale_warns_of_values_that_are_too_small():
    X = TAZRP({1: 4}, 4, [1e-200, 1e-100, 1, 1e200])
    for plot in (
        partial(X.plot_densities, scale="semilogy"),
        partial(X.plot, scale="semilogx"),
        TAZRP({1: 50}, 2, [1e-20, 1]).plot,
        partial(InfiniteASEP({1: QQ(10) ** -400}).plot_densities, scale="semilogy"),
        partial(InfiniteASEP({1: 1e-200}).plot_correlations, norm="log"),
    ):
        with pytest.warns(UserWarning, match="too small for a machine float") as caught:
            plot()
        assert caught[0].filename == __file__


def test_a_logarithmic_scale_shows_absolute_values():
    X = InfiniteASEP({1: 0.3, 2: 0.3}, 0.37)
    value = X.correlation(1, 2, 0, 3, connected=True)
    assert X.plot_correlation_by_distance(1, 2, [3], connected=True)[0].ydata == [value] and value < 0
    plot = X.plot_correlation_by_distance(1, 2, [3], connected=True, scale="semilogy")
    assert plot[0].ydata == [-value]
    assert plot._extra_kwds["axes_labels"][1] == "absolute connected correlation of 1 and 2"
    (heat,) = X.plot_correlations(0, 3, connected=True, norm="log")
    assert heat.xy_data_array[1][2] == -value
    assert heat._options["colorbar_options"]["label"] == "absolute connected correlation"
