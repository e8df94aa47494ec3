// Does the samples on a grid's fix-up sites again, one at a time.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <vector>

#include "cpu/kernels.hpp"
#include "cpu/scattered/node_patch.hpp"
#include "cpu/scattered/points.hpp"
#include "cpu/slopes/slope_estimator.hpp"

namespace taut::kernels::cpu {
namespace {

template <class T>
class FixupWriter {
 public:
  FixupWriter(const Form<T>& form, const FixupView& fixups, const Block& block, const Targets<T>& targets)
      : form_(form),
        view_(form.view()),
        fixups_(fixups),
        block_(block),
        targets_(targets),
        wanted_(targets.wanted()),
        kernel_(scalar_kernel(view_, wanted_)) {}

  void from_net(std::size_t begin, std::size_t end) const {
    for (std::size_t site = begin; site < end; ++site) {
      fixups_.for_each_sample(site, block_, 0, 1, [&](std::size_t row, std::size_t column) {
        kernel_(view_, fixups_.x.coords[column], fixups_.y.coords[row], wanted_, targets_, row - block_.row,
                column - block_.column);
      });
    }
  }

  /// For a form that stores no net. Slopes are made only round the sites, a few rows of which share the work.
  void from_values(std::size_t begin, std::size_t end) const {
    constexpr int kBandRows = 16;
    ValueSource<T> source(*form_.slopes, form_.values, form_.holes);
    SlopeEstimator<T> estimator;
    NodeWindow window;
    while (begin < end) {
      const std::vector<std::size_t> band =
          sites_in_block(begin, end, fixups_.sites[begin].y + 2 * kBandRows);
      if (band.empty()) {
        continue;
      }
      cover(window, band);
      estimator.start(*form_.slopes, source, window, NodePatch<T>::kNodes);
      for (const std::size_t site : band) {
        NodePatch<T> patch(view_, fixups_.sites[site].x / 2, fixups_.sites[site].y / 2);
        const int packed = window.packed_index(patch.first_column());
        for (int j = 0; j < patch.rows(); ++j) {
          const SlopeRow<T> nodes = estimator.row(patch.first_row() + j);
          for (int i = 0; i < patch.columns(); ++i) {
            patch.set(
                i, j,
                {nodes.value[packed + i], nodes.dx[packed + i], nodes.dy[packed + i], nodes.dxy[packed + i]});
          }
        }
        fixups_.for_each_sample(site, block_, 0, 1, [&](std::size_t row, std::size_t column) {
          kernel_(patch.view(), patch.x(fixups_.x.coords[column]), patch.y(fixups_.y.coords[row]), wanted_,
                  targets_, row - block_.row, column - block_.column);
        });
      }
    }
  }

 private:
  /// Takes the sites below this position along y, and gives those that have samples in the block.
  std::vector<std::size_t> sites_in_block(std::size_t& next, std::size_t end, int position) const {
    std::vector<std::size_t> sites;
    for (; next < end && fixups_.sites[next].y < position; ++next) {
      bool sampled = false;
      fixups_.for_each_sample(next, block_, 0, 1, [&](std::size_t, std::size_t) { sampled = true; });
      if (sampled) {
        sites.push_back(next);
      }
    }
    return sites;
  }

  void cover(NodeWindow& window, const std::vector<std::size_t>& sites) const {
    std::vector<int> nodes(sites.size());
    std::ranges::transform(sites, nodes.begin(),
                           [this](std::size_t site) { return fixups_.sites[site].x / 2; });
    std::ranges::sort(nodes);
    window.clear();
    for (const int node : nodes) {
      window.add(std::max(node - 1, 0), std::min(node + 1, view_.x.spans));
    }
  }

  const Form<T>& form_;
  FormView<T> view_;
  const FixupView& fixups_;
  const Block& block_;
  const Targets<T>& targets_;
  FieldSet wanted_;
  ScalarKernel<T> kernel_;
};

}  // namespace

template <class T>
void fix_up(const Form<T>& form, const FixupTable& fixups, const Block& block, const Targets<T>& targets) {
  const FixupView near = fixups.near_rows(block.row, block.rows);
  if (near.count == 0) {
    return;
  }
  const FixupWriter<T> writer(form, near, block, targets);
  const bool stored = form.layout == NetLayout::rows;
  // Neighbouring tasks both make the slopes where they meet.
  tbb::parallel_for(tbb::blocked_range<std::size_t>(0, near.count, stored ? 256 : 16384),
                    [&](const auto& sites) {
                      if (stored) {
                        writer.from_net(sites.begin(), sites.end());
                      } else {
                        writer.from_values(sites.begin(), sites.end());
                      }
                    });
}

template void fix_up(const Form<float>&, const FixupTable&, const Block&, const Targets<float>&);
template void fix_up(const Form<double>&, const FixupTable&, const Block&, const Targets<double>&);

}  // namespace taut::kernels::cpu
