package org.niftrace.formats.internal.geometry;

import org.niftrace.core.scene.Mesh;

/**
 * A mesh as a reader found it, before validation. The arrays are laid out as {@link Mesh.Builder} takes them, and one
 * that the file lacks is empty.
 *
 * @param polygons faces whose vertex numbers the reader has checked
 * @param faceSlots each face's material slot
 * @param smooth whether to compute normals if there are none
 */
public record RawMesh(
        Polygons polygons,
        float[] positions,
        float[] normals,
        float[] textureCoordinates,
        float[] colors,
        int[] faceSlots,
        boolean smooth,
        float[] secondCoordinates,
        float[] tangents) {
    /** The most vertices of one file, which keeps four floats for each within an array. */
    public static final int MAX_VERTICES = 3 * Mesh.MAX_TRIANGLES;

    /** A mesh with one set of texture coordinates at most, and no tangents. */
    public RawMesh(
            Polygons polygons,
            float[] positions,
            float[] normals,
            float[] textureCoordinates,
            float[] colors,
            int[] faceSlots,
            boolean smooth) {
        this(polygons, positions, normals, textureCoordinates, colors, faceSlots, smooth, new float[0], new float[0]);
    }
}
