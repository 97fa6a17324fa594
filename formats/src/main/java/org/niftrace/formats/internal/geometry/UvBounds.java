package org.niftrace.formats.internal.geometry;

import java.util.Arrays;
import java.util.List;
import org.niftrace.core.scene.Mesh;

/** The rectangle around some texture coordinates. */
public record UvBounds(double minU, double minV, double maxU, double maxV) {
    public static final UvBounds EMPTY = new UvBounds(
            Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, Double.NEGATIVE_INFINITY);

    /** The bounds of each material slot's triangles, over all sets of coordinates. They are empty if there are none. */
    public static List<UvBounds> ofSlots(Mesh mesh) {
        UvBounds[] bounds = new UvBounds[mesh.materialCount()];
        Arrays.fill(bounds, EMPTY);
        for (int set = 0; set < Mesh.COORDINATE_SETS; set++) {
            for (long corner = 0; mesh.hasTextureCoordinates(set) && corner < 3L * mesh.triangleCount(); corner++) {
                int vertex = mesh.vertex((int) (corner / 3), (int) (corner % 3));
                int slot = mesh.materialSlot((int) (corner / 3));
                double u = mesh.textureCoordinate(set, vertex, 0);
                double v = mesh.textureCoordinate(set, vertex, 1);
                bounds[slot] = bounds[slot].union(new UvBounds(u, v, u, v));
            }
        }
        return List.of(bounds);
    }

    public UvBounds union(UvBounds other) {
        return new UvBounds(
                Math.min(minU, other.minU),
                Math.min(minV, other.minV),
                Math.max(maxU, other.maxU),
                Math.max(maxV, other.maxV));
    }
}
