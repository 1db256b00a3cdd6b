#include "source/coverage.hpp"

namespace patchmend {

Region covered(Context& context, const Region& region, const Region& source,
               const Transform& transform) {
  std::vector<Box> found;
  Region::Run last{};  // of the source: the next pixel is likely to lie in the same
  context.each(region.runs().size(), [&](size_t i) {
    const Region::Run run = region.runs()[i];
    for (Point p{run.y, run.left}; p.x < run.right; ++p.x) {
      const Point q = transform(p).rounded();
      if (q.y != last.y || q.x < last.left || q.x >= last.right) {
        const Region::Run* other = source.run_at(q);
        if (!other) continue;
        last = *other;
      }
      if (!found.empty() && found.back().top == p.y && found.back().right == p.x)
        ++found.back().right;
      else
        found.push_back(Box::around(p, 0));
    }
  });
  return Region(found);
}

}  // namespace patchmend
