#!/usr/bin/env Rscript
# Redraws the paper's Figures 3 and 6 from the runs of `heatsweep paper`.
#
#   Rscript figures.R [RUNS [FOLDER]]
#
# RUNS is runs.parquet (which needs nanoparquet or arrow), or the CSV of
# `heatsweep export DIR --table runs`. FOLDER gets each figure as a PDF, and its
# numbers as a CSV.

library(ggplot2)

heuristics <- c("uniform", "min-hr", "coolest-inlet", "perf-aware", "energy-aware", "thermal-aware")
chain <- "energy-aware/perf-aware"
metrics <- c(
  mean_response_s = "Mean response time (s)",
  makespan_s = "Makespan (s)",
  utilization = "Utilization",
  total_energy_kwh = "Total energy (kWh)",
  computing_energy_kwh = "Computing energy (kWh)",
  cooling_energy_kwh = "Cooling energy (kWh)"
)

read_runs <- function(path) {
  if (!file.exists(path)) {
    stop(path, " is missing: run `heatsweep paper` first", call. = FALSE)
  }
  if (endsWith(path, ".csv")) {
    # A run_id of digits alone would otherwise be read as a number.
    return(read.csv(path, colClasses = c(run_id = "character"), na.strings = ""))
  }
  if (requireNamespace("nanoparquet", quietly = TRUE)) {
    return(as.data.frame(nanoparquet::read_parquet(path)))
  }
  if (requireNamespace("arrow", quietly = TRUE)) {
    return(as.data.frame(arrow::read_parquet(path)))
  }
  stop("install nanoparquet or arrow, or pass the CSV of `heatsweep export DIR --table runs`", call. = FALSE)
}

# Half the width of the mean's 95% interval, by Student's t.
half_width <- function(x) {
  if (length(x) < 2) NA_real_ else qt(0.975, length(x) - 1) * sd(x) / sqrt(length(x))
}

figure3_numbers <- function(runs) {
  singles <- runs[runs$heuristic %in% heuristics, ]
  do.call(rbind, lapply(names(metrics), function(metric) {
    groups <- singles[c("heuristic", "load")]
    numbers <- aggregate(list(mean = singles[[metric]]), groups, mean)
    numbers$half_width <- aggregate(list(x = singles[[metric]]), groups, half_width)$x
    cbind(metric = metric, numbers)
  }))
}

figure6_numbers <- function(runs) {
  runs <- runs[runs$load %in% c(0.2, 0.5, 0.8), ]
  # -1 and 2 stand for the single objectives, which are drawn as points.
  curve <- runs[runs$heuristic == chain & runs$fuzzy >= 0 & runs$fuzzy <= 1, ]
  singles <- runs[runs$heuristic %in% heuristics, ]
  axes <- c("total_energy_kwh", "mean_response_s")
  rbind(
    aggregate(curve[axes], curve[c("fuzzy", "heuristic", "load")], mean),
    cbind(fuzzy = NA, aggregate(singles[axes], singles[c("heuristic", "load")], mean))
  )
}

style <- list(
  scale_colour_manual(NULL, limits = heuristics,
      values = c("#555555", "#E69F00", "#56B4E9", "#D55E00", "#009E73", "#0072B2")),
  scale_shape_manual(NULL, limits = heuristics, values = c(4, 17, 6, 15, 16, 18)),
  guides(colour = guide_legend(nrow = 1)),
  theme_bw(base_size = 10),
  theme(legend.position = "top", plot.margin = margin(6, 14, 6, 6))
)

figure3 <- function(numbers) {
  numbers$metric <- factor(metrics[numbers$metric], metrics)
  ggplot(numbers, aes(load, mean, colour = heuristic, shape = heuristic)) +
    geom_linerange(aes(ymin = mean - half_width, ymax = mean + half_width), na.rm = TRUE, show.legend = FALSE) +
    geom_line() +
    geom_point() +
    facet_wrap(~metric, scales = "free_y") +
    labs(x = "Load", y = NULL) +
    style
}

figure6 <- function(numbers) {
  on_curve <- numbers$heuristic == chain
  ggplot(mapping = aes(total_energy_kwh, mean_response_s)) +
    geom_path(data = numbers[on_curve, ]) +
    geom_point(data = numbers[on_curve, ], size = 0.8) +
    geom_point(aes(colour = heuristic, shape = heuristic), numbers[!on_curve, ], size = 2.5) +
    facet_wrap(~load, scales = "free", labeller = label_both) +
    labs(
      x = metrics[["total_energy_kwh"]], y = metrics[["mean_response_s"]],
      caption = paste("Line:", chain, "with the fuzzy factor from 0 to 1")
    ) +
    style
}

save_figure <- function(path, numbers, draw, height) {
  write.csv(numbers, paste0(path, ".csv"), row.names = FALSE, na = "")
  ggsave(paste0(path, ".pdf"), draw(numbers), width = 9, height = height)
}

arguments <- commandArgs(trailingOnly = TRUE)
runs <- read_runs(if (length(arguments) >= 1) arguments[1] else "results/paper/runs.parquet")
runs <- runs[runs$placement == "loc", ]
folder <- if (length(arguments) >= 2) arguments[2] else "."
dir.create(folder, showWarnings = FALSE, recursive = TRUE)
save_figure(file.path(folder, "figure3"), figure3_numbers(runs), figure3, height = 5.5)
save_figure(file.path(folder, "figure6"), figure6_numbers(runs), figure6, height = 3.6)
