#pragma once

#include <span>

namespace shoptwin::calibration {

/// What one job took.
struct Sample {
  double time_s = 0;
  double pieces = 0;
  double fixed_parts = 1;  ///< Less where it was spared its setup.
  double weight = 1;       ///< In jobs. Less where it is part done, or its rows are in doubt.
};

/// A time for the job and one for each piece.
struct Line {
  double fixed_s = 0;
  double each_s = 0;

  double at(double pieces, double fixed_parts = 1) const { return fixed_s * fixed_parts + each_s * pieces; }
  double at(const Sample& sample) const { return at(sample.pieces, sample.fixed_parts); }
  Line times(double factor) const { return {fixed_s * factor, each_s * factor}; }
};

/// What is believed of a line before its samples are seen. A variance is that of a job's time over its mean.
struct Belief {
  Line line{};
  double weight = 0;  ///< Of its height, in jobs.
  double variance = 0;
  /// The fixed part keeps its share of the whole, unless the samples clearly contradict that.
  bool keeps_shape = false;
  bool holds_setup = true;  ///< The fixed part may be a setup.
};

struct LineFit {
  Line line;
  Line measured;  ///< With the samples' own height.
  double variance = 0;
  double own_variance = 0;  ///< The samples' alone; 0 if they are too few to have one.
  double jobs = 0;
  double pieces = 0;  ///< Of the mean job.
  double misfit = 0;  ///< Twice the negative log-likelihood, at a variance of 1 and less a constant.
};

/// Fits the mean time by the gamma quasi-likelihood, under which a job's spread grows with its length.
LineFit fit_line(std::span<const Sample> samples, const Belief& belief);

}  // namespace shoptwin::calibration
