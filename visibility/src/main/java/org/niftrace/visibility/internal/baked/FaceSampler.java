package org.niftrace.visibility.internal.baked;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.LongConsumer;
import org.joml.Vector3ic;

/**
 * Places visibility cubes on one cell's faces, by quadtrees that subdivide where the cubes at a node's corners differ.
 * A child cell inherits the cubes and subdivision decisions that lie on it, so a cube is freed once no unfinished cell
 * has it.
 */
final class FaceSampler {
    /** Cubes inside solids must differ this much, by the stratified metric, to suggest open space between them. */
    private static final double INTERIOR_THRESHOLD = 0.99;

    private static final double EXTERIOR_THRESHOLD = 0.2;

    private final Lattice lattice;
    private final double tolerance;
    private final Function<Vector3ic, VisibilityCube> camera;
    private final Map<Vector3ic, VisibilityCube> cubes = new HashMap<>();
    private final Map<Lattice.Block, Boolean> decisions = new HashMap<>();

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
        decisions.forEach((rectangle, result) -> {
            if (cell.contains(rectangle.lower()) && cell.contains(rectangle.upper())) {
                child.decisions.put(rectangle, result);
            }
        });
        return child;
    }

    /** The consumer gets the {@link Lattice.Block#area} of each part that is finished. */
    void sample(Lattice.Block rectangle, LongConsumer finished) {
        List<VisibilityCube> corners = rectangle.corners().stream()
                .map(point -> cubes.computeIfAbsent(point, camera))
                .toList();
        List<Lattice.Block> parts = lattice.partsOf(rectangle);
        Function<Lattice.Block, Boolean> decide =
                key -> shouldSubdivide(corners, lattice.partsOf(parts.get(0)).isEmpty());
        if (!parts.isEmpty() && (tolerance == 0 || decisions.computeIfAbsent(rectangle, decide))) {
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
     * Whether to subdivide (Nirenstein and Blake 2004, section 3.6). In foliage the stratified metric is 1 at any
     * scale, so the tolerance has to stop the recursion. The last level costs three quarters of the cubes, so it is
     * taken only for the small triangles that coarser levels miss.
     */
    boolean shouldSubdivide(List<VisibilityCube> corners, boolean isLast) {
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
