package org.niftrace.visibility.internal.baked;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;

/**
 * Potentially visible sets (PVS): a kd-tree of view cells over a region, with the triangles each sees. Immutable.
 *
 * @param geometry the {@link GeometryDigest} of the scene that it is for
 * @param cubes how many visibility cubes it was baked from
 */
public record BakedSets(String geometry, Bounds region, int cubes, BakedSets.Cell root) {
    /** A node of the kd-tree. */
    public sealed interface Cell {}

    record Split(int axis, Cell lower, Cell upper) implements Cell {}

    /** A set stays compressed until the camera is in its cell. */
    public record Leaf(long triangles, byte[] packed) implements Cell {
        public CellSet unpack() {
            return CellSet.unpack(packed);
        }
    }

    /** Whether every point of a camera's lens is in a cell. */
    public boolean covers(Camera camera) {
        return cellOf(camera, camera.position()).isPresent()
                && region.grown(-camera.lensRadius()).meets(Bounds.at(camera.position()));
    }

    /** Empty for an eye outside the region, and for an orthographic camera, whose rays have no common origin. */
    public Optional<Leaf> cellOf(Camera camera, Vector3dc eye) {
        if (!region.meets(Bounds.at(eye)) || camera.projection() == Camera.Projection.ORTHOGRAPHIC) {
            return Optional.empty();
        }
        Vector3d fraction = new Vector3d(eye)
                .sub(region.minX(), region.minY(), region.minZ())
                .div(region.size(0), region.size(1), region.size(2));
        Cell cell = root;
        while (cell instanceof Split split) {
            double doubled = 2 * fraction.get(split.axis);
            fraction.setComponent(split.axis, doubled < 1 ? doubled : doubled - 1);
            cell = doubled < 1 ? split.lower : split.upper;
        }
        return Optional.of((Leaf) cell);
    }

    public List<Leaf> leaves() {
        return leavesOf(root).toList();
    }

    /** The same cells, for geometry whose triangles are numbered differently. */
    public BakedSets renumbered(String otherGeometry, UnaryOperator<CellSet> change) {
        return new BakedSets(otherGeometry, region, cubes, renumbered(root, change));
    }

    private static Cell renumbered(Cell cell, UnaryOperator<CellSet> change) {
        if (cell instanceof Split split) {
            return new Split(split.axis, renumbered(split.lower, change), renumbered(split.upper, change));
        }
        Leaf leaf = (Leaf) cell;
        return new Leaf(leaf.triangles, change.apply(leaf.unpack()).pack());
    }

    private static Stream<Leaf> leavesOf(Cell cell) {
        return cell instanceof Split split
                ? Stream.concat(leavesOf(split.lower), leavesOf(split.upper))
                : Stream.of((Leaf) cell);
    }
}
