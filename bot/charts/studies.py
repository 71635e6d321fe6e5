"""Pictures of backtests and of groups of sites."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

import pandas as pd

from bot.charts import canvas
from bot.charts.canvas import BLUE, GREY, PALETTE, RED, clipped, label
from core.studies.backtest import Run, Score, total
from core.studies.clusters import Clusters
from core.studies.sweep import Varied

_WIDE_INCHES = 9
_TITLE_LENGTH = 55
_MOST_LEAVES = 400


def replay_chart(by_policy: Sequence[Sequence[Run]], unit: str) -> bytes:
    """A panel a policy, on one scale, with the stock of all its stock points together."""
    names = [f"{run.point.site.name} {run.point.product}".strip() for run in by_policy[0]]
    title = label("replay_of", n=len(names), names=clipped(", ".join(names), _TITLE_LENGTH))
    with canvas.figure(_WIDE_INCHES, 1.1 + 1.9 * len(by_policy), [unit, title]) as fig:
        fig.suptitle(title)
        panels = fig.subplots(len(by_policy), sharex=True, sharey=True, squeeze=False)[:, 0]
        for axes, runs in zip(panels, by_policy, strict=True):
            rows = [(d.date, float(d.on_hand), d.lost > 0) for run in runs for d in run.days]
            days = pd.DataFrame(rows, columns=["date", "stock", "short"]).groupby("date").sum()
            days = days.set_axis(pd.to_datetime(days.index)).asfreq("D")  # with gaps in summer
            short, score = days.index[days["short"] > 0], total(runs)
            axes.fill_between(days.index, days["stock"], color=BLUE, alpha=0.2, linewidth=0)
            axes.plot(days.index, days["stock"], color=BLUE, linewidth=1.2)
            axes.plot(
                short, [0] * len(short), "x", color=RED, clip_on=short.empty, label=label("short")
            )
            values = {"served": f"{score.fill_rate:.2%}", "stock": score.mean_stock}
            axes.set_title(
                label("replay", policy=runs[0].policy, orders=score.orders, **values), loc="left"
            )
            axes.set_ylabel(label("stock_in", unit=unit) if unit else label("stock"))
            axes.grid(axis="y")
        panels[0].set_ylim(bottom=0)
        canvas.show_dates(panels[-1])
        fig.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center")
        return canvas.png(fig)


def sweep_chart(scores: Sequence[tuple[str, Varied, Score]], unit: str) -> bytes:
    """A line runs through the service levels or, where those are not swept, the last values."""
    names = list(scores[0][1])
    along = "service_level" if "service_level" in names else names[-1]
    lines = defaultdict(list)
    for policy, varied, score in scores:
        others = (f"{n.replace('_', ' ')} {value}" for n, value in varied.items() if n != along)
        lines[", ".join([policy, *others])].append((varied[along], score))
    with canvas.figure(_WIDE_INCHES, 5.5, [unit]) as fig:
        axes = fig.subplots()
        fig.suptitle(label("sweep_title", along=along.replace("_", " ")))
        styles = zip(cycle(PALETTE), cycle("os^Dv"))
        for (name, points), (colour, marker) in zip(lines.items(), styles, strict=False):
            places = [(score.mean_stock, 100 * score.fill_rate) for _, score in points]
            axes.plot(*zip(*places, strict=True), marker=marker, color=colour, label=name)
            for (value, _), place in zip(points, places, strict=True):
                if len(set(places)) > 1:
                    axes.annotate(
                        str(value), place, (4, -11), textcoords="offset points", fontsize=8
                    )
        axes.set_xlabel(label("mean_stock_in", unit=unit) if unit else label("mean_stock"))
        axes.set_ylabel(label("served"))
        axes.grid()
        fig.legend(loc="outside lower center", ncols=2)
        return canvas.png(fig)


def dendrogram_chart(sites: Sequence[str], clusters: Clusters) -> bytes:
    from scipy.cluster.hierarchy import dendrogram

    names = [f"{clipped(s, 30)} ({g})" for s, g in zip(sites, clusters.groups, strict=True)]
    with canvas.figure(_WIDE_INCHES, 1.5 + 0.2 * min(len(sites), _MOST_LEAVES), names) as fig:
        axes = fig.subplots()
        fig.suptitle(label("dendrogram_title"))
        dendrogram(
            clusters.tree,
            _MOST_LEAVES,
            "lastp",
            labels=names,
            orientation="right",
            leaf_font_size=9,
            link_color_func=lambda _: GREY,
            ax=axes,
        )
        axes.set_xlabel(label("distance"))
        return canvas.png(fig)
