// Positions to sample at, from a text table.
#include <fmt/format.h>

#include <array>
#include <cstddef>
#include <filesystem>
#include <utility>
#include <vector>

#include "io/table/formats.hpp"

namespace taut::io {

Array read_csv_positions(const std::filesystem::path& path, std::size_t columns, const Notify& notify) {
  const TextTable table = read_table(path, notify);
  table.refuse_axis();
  const auto x = table.find(kXNames);
  const auto y = table.find(kYNames);
  const bool named = x && (y || columns == 1);
  if (table.width() < columns) {
    table.fail("each row needs an x and a y");
  }
  if (!named && table.width() > columns) {
    notify(fmt::format("{}: took {} from the first of its {} columns", table.file,
                       columns == 1 ? "x" : "x and y", table.width()));
  }
  const std::array<std::size_t, 2> chosen = {named ? x.value_or(0) : 0, named ? y.value_or(1) : 1};
  std::vector<double> positions(table.rows() * columns);
  for (std::size_t i = 0; i < columns; ++i) {
    const Array column = table.column(chosen.at(i));
    for (std::size_t k = 0; k < table.rows(); ++k) {
      positions[k * columns + i] = column(k);
    }
  }
  return Array(std::move(positions), {table.rows(), columns});
}

}  // namespace taut::io
