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
 * The points of a region that cubes may be rendered from. Every cell's corners are among them, so neighbours share
 * cubes.
 */
final class Lattice {
    /** A cell, a rectangle or a point, by its least and its most point. */
    record Block(Vector3ic least, Vector3ic most) {
        int steps(int axis) {
            return most.get(axis) - least.get(axis);
        }

        /** Of a rectangle, in squared steps. */
        long area() {
            return IntStream.range(0, 3)
                    .mapToLong(axis -> Math.max(1, steps(axis)))
                    .reduce(1, Math::multiplyExact);
        }

        List<Block> halves(int axis) {
            int middle = least.get(axis) + steps(axis) / 2;
            return List.of(
                    new Block(least, new Vector3i(most).setComponent(axis, middle)),
                    new Block(new Vector3i(least).setComponent(axis, middle), most));
        }

        List<Block> faces() {
            return IntStream.range(0, 3)
                    .boxed()
                    .flatMap(axis -> Stream.of(least.get(axis), most.get(axis)).map(plane -> slice(axis, plane)))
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
                    .allMatch(axis -> point.get(axis) >= least.get(axis) && point.get(axis) <= most.get(axis));
        }

        private Block slice(int axis, int plane) {
            return new Block(
                    new Vector3i(least).setComponent(axis, plane), new Vector3i(most).setComponent(axis, plane));
        }

        private int end(int corner, int axis) {
            return ((corner >> axis & 1) == 0 ? least : most).get(axis);
        }
    }

    /** By depth: the axis along which a cell is halved, which is its longest. */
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

    /** The area of all planes that would cut a cell at this depth into the smallest ones. */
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
        return Bounds.at(positionOf(block.least)).union(Bounds.at(positionOf(block.most)));
    }

    /** A rectangle's quarters; its halves if it is long, and nothing if it has no point but its corners. */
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
