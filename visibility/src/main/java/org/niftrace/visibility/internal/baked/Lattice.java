package org.niftrace.visibility.internal.baked;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3i;
import org.joml.Vector3ic;
import org.niftrace.core.scene.Bounds;

/**
 * The grid of points in a region from which visibility cubes may be rendered. Every cell's corners are among them, so
 * neighbours share cubes.
 */
final class Lattice {
    /** A cell, a rectangle or a point, given by its inclusive corners in lattice steps. */
    record Block(Vector3ic lower, Vector3ic upper) {
        int steps(int axis) {
            return upper.get(axis) - lower.get(axis);
        }

        /** A rectangle's area, in square steps. */
        long area() {
            return IntStream.range(0, 3)
                    .mapToLong(axis -> Math.max(1, steps(axis)))
                    .reduce(1, Math::multiplyExact);
        }

        List<Block> halves(int axis) {
            int middle = lower.get(axis) + steps(axis) / 2;
            return List.of(
                    new Block(lower, new Vector3i(upper).setComponent(axis, middle)),
                    new Block(new Vector3i(lower).setComponent(axis, middle), upper));
        }

        List<Block> faces() {
            return IntStream.range(0, 3)
                    .boxed()
                    .flatMap(axis -> Stream.of(lower.get(axis), upper.get(axis)).map(plane -> slice(axis, plane)))
                    .toList();
        }

        List<Vector3ic> corners() {
            return IntStream.range(0, 8)
                    .<Vector3ic>mapToObj(corner -> new Vector3i(end(corner, 0), end(corner, 1), end(corner, 2)))
                    .distinct()
                    .toList();
        }

        boolean contains(Vector3ic point) {
            return IntStream.range(0, 3)
                    .allMatch(axis -> point.get(axis) >= lower.get(axis) && point.get(axis) <= upper.get(axis));
        }

        private Block slice(int axis, int plane) {
            return new Block(
                    new Vector3i(lower).setComponent(axis, plane), new Vector3i(upper).setComponent(axis, plane));
        }

        private int end(int corner, int axis) {
            return ((corner >> axis & 1) == 0 ? lower : upper).get(axis);
        }
    }

    /** By kd-tree depth, the axis along which a cell is halved, which is its longest. */
    final int[] splitAxes;

    final Block whole;
    private final Bounds region;

    /** The smallest cell's longest side gets 2 to the power of {@code refinement} steps. */
    Lattice(Bounds region, int depth, int refinement) {
        this.region = region;
        splitAxes = new int[depth];
        Vector3i steps = new Vector3i(1);
        Vector3d spacing = new Vector3d(region.size(0), region.size(1), region.size(2));
        for (int level = 0; level < depth; level++) {
            splitAxes[level] = halve(spacing, steps);
        }
        double wanted = Math.scalb(spacing.get(spacing.maxComponent()), -refinement) * Math.sqrt(2);
        while (spacing.get(spacing.maxComponent()) > wanted) {
            halve(spacing, steps);
        }
        whole = new Block(new Vector3i(), steps);
    }

    /** The total area of the planes that would split a cell at this depth down to the maximum depth. */
    long innerArea(Block cell, int depth) {
        if (depth == splitAxes.length) {
            return 0;
        }
        int axis = splitAxes[depth];
        return cell.slice(axis, 0).area() + 2 * innerArea(cell.halves(axis).get(0), depth + 1);
    }

    Vector3d positionOf(Vector3ic point) {
        Vector3d position = new Vector3d();
        for (int axis = 0; axis < 3; axis++) {
            position.setComponent(axis, region.min(axis) + region.size(axis) * point.get(axis) / whole.steps(axis));
        }
        return position;
    }

    Bounds boundsOf(Block block) {
        return Bounds.at(positionOf(block.lower)).union(Bounds.at(positionOf(block.upper)));
    }

    /** A rectangle's quarters, or its halves if it is long. Empty if its only lattice points are its corners. */
    List<Block> partsOf(Block rectangle) {
        int[] axes =
                IntStream.range(0, 3).filter(axis -> rectangle.steps(axis) > 1).toArray();
        Bounds box = boundsOf(rectangle);
        double longest = Arrays.stream(axes).mapToDouble(box::size).max().orElse(0);
        List<Block> parts = List.of(rectangle);
        for (int axis : axes) {
            if (box.size(axis) > longest / 2) {
                parts = parts.stream()
                        .flatMap(part -> part.halves(axis).stream())
                        .toList();
            }
        }
        return axes.length == 0 ? List.of() : parts;
    }

    private static int halve(Vector3d spacing, Vector3i steps) {
        int axis = spacing.maxComponent();
        spacing.setComponent(axis, spacing.get(axis) / 2);
        steps.setComponent(axis, 2 * steps.get(axis));
        return axis;
    }
}
