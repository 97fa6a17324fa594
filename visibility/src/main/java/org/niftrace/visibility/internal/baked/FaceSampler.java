package org.niftrace.visibility.internal.baked;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.joml.Vector3ic;

/**
 * Samples the faces of one cell, each by a quad-tree that goes deeper where the cubes at a node's corners differ. A
 * child cell inherits the cubes and verdicts that lie on it, and a cube lives as long as a cell that is still to be
 * done has it.
 */
final class FaceSampler {
    /**
     * Cubes inside solids must be this unlike, by the stratified metric, before there is likely open space between
     * them.
     */
    private static final double INTERIOR_THRESHOLD = 0.99;

    private static final double EXTERIOR_THRESHOLD = 0.2;

    private final Lattice lattice;
    private final double tolerance;
    private final Function<Vector3ic, VisibilityCube> camera;
    private final Map<Vector3ic, VisibilityCube> cubes = new HashMap<>();
    private final Map<Lattice.Block, Boolean> verdicts = new HashMap<>();

    /** With a tolerance of 0, it samples the whole lattice. */
    FaceSampler(Lattice lattice, double tolerance, Function<Vector3ic, VisibilityCube> camera) {
        this.lattice = lattice;
        this.tolerance = tolerance;
        this.camera = camera;
    }

    FaceSampler forChild(Lattice.Block cell, Function<Vector3ic, VisibilityCube> childCamera) {
        FaceSampler child = new FaceSampler(lattice, tolerance, childCamera);
        cubes.forEach((point, cube) -> {
            if (cell.contains(point)) {
                child.cubes.put(point, cube);
            }
        });
        verdicts.forEach((rectangle, result) -> {
            if (cell.contains(rectangle.least()) && cell.contains(rectangle.most())) {
                child.verdicts.put(rectangle, result);
            }
        });
        return child;
    }

    void sample(Lattice.Block rectangle) {
        sample(rectangle, area -> {});
    }

    /** The consumer gets the {@link Lattice.Block#area} of each part that is finished. */
    void sample(Lattice.Block rectangle, LongConsumer finished) {
        List<VisibilityCube> corners = rectangle.corners().stream()
                .map(point -> cubes.computeIfAbsent(point, camera))
                .toList();
        List<Lattice.Block> parts = lattice.partsOf(rectangle);
        boolean halves = !parts.isEmpty()
                && (tolerance == 0
                        || verdicts.computeIfAbsent(
                                rectangle,
                                key -> needsMore(
                                        corners, lattice.partsOf(parts.get(0)).isEmpty())));
        if (halves) {
            parts.forEach(part -> sample(part, finished));
        } else {
            finished.accept(rectangle.area());
        }
    }

    void addTo(TriangleSet set) {
        cubes.values().forEach(cube -> cube.strata().forEach(stratum -> stratum.addTo(set)));
    }

    void clear() {
        cubes.clear();
    }

    /**
     * The paper's section 3.6. In foliage the stratified metric is 1 at any scale, so the tolerance has to end it. The
     * last halving takes three quarters of the cubes, and is only for small triangles, which the coarser ones miss.
     */
    boolean needsMore(List<VisibilityCube> corners, boolean isLast) {
        List<VisibilityCube> exterior =
                corners.stream().filter(cube -> !cube.interior()).toList();
        List<VisibilityCube> interior =
                corners.stream().filter(VisibilityCube::interior).toList();
        return exterior.size() == 1
                || differ(exterior, EXTERIOR_THRESHOLD, isLast)
                || differ(interior, INTERIOR_THRESHOLD, isLast);
    }

    private boolean differ(List<VisibilityCube> alike, double threshold, boolean isLast) {
        if (alike.size() < 2) {
            return false;
        }
        VisibilityCube.Difference difference = VisibilityCube.differenceOf(alike);
        return difference.stratified() > threshold
                && (isLast ? difference.unsharedDetail() : difference.unshared()) > tolerance;
    }
}
