// Fits an ellipsoid to Eigen points, and measures from it.
#include <Eigen/Geometry>
#include <iostream>
#include <zerolocus.hpp>

int main() {
    const Eigen::Vector3d centre(100, -20, 5), semi_axes(3, 2, 1);
    const Eigen::AngleAxisd turn(0.4, Eigen::Vector3d::UnitZ());
    std::vector<Eigen::Vector3d> points;
    for (int k = 0; k < 500; k++) {
        points.push_back(centre +
                         turn * semi_axes.cwiseProduct(Eigen::Vector3d::Random().normalized()));
    }

    const zerolocus::Implicit shape = zerolocus::fit(points, {zerolocus::Shape::convex, 2});
    const Eigen::Vector3d found(shape.ellipsoid().value().semi_axes.data());
    std::cout << "semi-axes " << found.transpose() << "\n";

    // A matrix holds one point to a column.
    Eigen::Matrix3Xd queries(3, 2);
    queries << centre, centre + Eigen::Vector3d(0, 0, 4);
    const std::vector<double> distances = shape.distances(queries).distances;
    std::cout << "signed distances " << distances[0] << " and " << distances[1] << "\n";
    return found.isApprox(semi_axes, 1e-6) && std::abs(distances[1] - 3) < 1e-6 ? 0 : 1;
}
