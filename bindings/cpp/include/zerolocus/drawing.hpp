// Contours and meshes.
#pragma once

#include "core.hpp"

namespace zerolocus {

struct Polyline {
    /// A closed one does not repeat its first vertex.
    std::vector<double> vertices;
    bool closed;
};

class Contours : public Owner<zl_contours, zl_contours_free> {
public:
    using Owner::Owner;

    std::vector<Polyline> polylines() const {
        std::size_t total = 0, count = 0, dimension = 0;
        detail::check(zl_contours_size(get(), &total, &count, &dimension));
        std::vector<double> vertices(total * dimension);
        std::vector<std::size_t> counts(count);
        std::vector<std::int32_t> closed(count);
        detail::check(zl_contours_polylines(get(), vertices.data(), vertices.size(), counts.data(),
                                            count, closed.data(), count));
        std::vector<Polyline> polylines;
        const double *start = vertices.data();
        for (std::size_t k = 0; k < count; start += counts[k++] * dimension) {
            polylines.push_back({{start, start + counts[k] * dimension}, closed[k] != 0});
        }
        return polylines;
    }

    double tolerance() const {
        double tolerance = 0;
        detail::check(zl_contours_report(get(), &tolerance, nullptr));
        return tolerance;
    }

    /// Whether it is proven that no piece is missing, split or merged.
    bool certified() const {
        std::int32_t certified = 0;
        detail::check(zl_contours_report(get(), nullptr, &certified));
        return certified != 0;
    }

    /// In the format of the extension: .svg, .obj or .ply.
    void save(const std::string &path) const {
        detail::check(zl_contours_save(get(), detail::c_text(path)));
    }
};

class Mesh : public Owner<zl_mesh, zl_mesh_free> {
public:
    using Owner::Owner;

    struct Triangles {
        std::vector<double> vertices, normals;
        /// Three to a triangle, counter-clockwise as seen from outside.
        std::vector<std::size_t> indices;
    };

    Triangles triangles() const {
        std::size_t vertices = 0, count = 0;
        detail::check(zl_mesh_size(get(), &vertices, &count));
        Triangles all{std::vector<double>(3 * vertices), std::vector<double>(3 * vertices),
                      std::vector<std::size_t>(3 * count)};
        detail::check(zl_mesh_triangles(get(), all.vertices.data(), 3 * vertices,
                                        all.normals.data(), 3 * vertices, all.indices.data(),
                                        3 * count));
        return all;
    }

    double tolerance() const { return report().tolerance; }
    /// Whether it is watertight.
    bool closed() const { return report().closed != 0; }
    /// Whether it is proven to have the surface's pieces and genus.
    bool certified() const { return report().certified != 0; }

    /// In the format of the extension: .obj, .ply, .stl or .svg.
    void save(const std::string &path) const {
        detail::check(zl_mesh_save(get(), detail::c_text(path)));
    }

private:
    struct RawReport {
        double tolerance;
        std::int32_t closed, certified;
    };

    RawReport report() const {
        RawReport report{};
        detail::check(zl_mesh_report(get(), &report.tolerance, &report.closed, &report.certified));
        return report;
    }
};

}  // namespace zerolocus
