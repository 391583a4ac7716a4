import matplotlib.pyplot as plt
import pytest

from slotlib import plotting


@pytest.mark.parametrize("letters", [3, 20, 45])
def test_a_legend_stays_within_its_figure(letters):
    figure, ax = plt.subplots(figsize=(9, 4), layout="constrained")
    for n in range(5):
        ax.plot([0, n], label="n" * letters)
    plotting.legend(figure)
    figure.draw_without_rendering()
    (legend,) = figure.legends
    box = legend.get_window_extent()
    plt.close(figure)
    assert len(legend.get_texts()) == 5
    assert 0 <= box.x0 < box.x1 <= figure.bbox.width
