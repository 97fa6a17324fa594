package org.niftrace.formats.internal.obj;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.Arrays;
import java.util.BitSet;
import org.niftrace.formats.internal.geometry.Polygons;
import org.niftrace.formats.internal.geometry.RawMesh;

/**
 * Finds the materials of faces that lie back to back with a face of another material, as SketchUp writes the two sides
 * of a wall. It compares polygons, because the two sides of one may be cut into different triangles.
 *
 * <p>Only hashes are compared. A collision does no harm, since a single-sided face with nothing behind it shows its back.
 */
final class BackToBackFaces {
    // A face's key is the hash of its outline, then which way round that runs, then its slot.
    private static final int SLOT_BITS = 15;
    private static final int HASH_SHIFT = SLOT_BITS + 1;
    private static final long SLOT_MASK = (1 << SLOT_BITS) - 1;

    private BackToBackFaces() {}

    static BitSet slotsOf(RawMesh mesh) {
        BitSet sided = new BitSet();
        if (Arrays.stream(mesh.faceSlots()).allMatch(slot -> slot == 0)) {
            return sided;
        }
        long[] keys = new long[mesh.polygons().count()];
        Arrays.setAll(keys, face -> keyOf(mesh, face));
        Arrays.sort(keys);
        for (int index = 1; index < keys.length; index++) {
            long difference = keys[index - 1] ^ keys[index];
            if (difference >>> SLOT_BITS == 1 && (difference & SLOT_MASK) != 0) {
                sided.set((int) (keys[index - 1] & SLOT_MASK));
                sided.set((int) (keys[index] & SLOT_MASK));
            }
        }
        return sided;
    }

    /** Sums over the edges do not depend on the first corner, and swap when the face is turned over. */
    private static long keyOf(RawMesh mesh, int face) {
        Polygons polygons = mesh.polygons();
        long forwards = 0;
        long backwards = 0;
        for (int corner = polygons.start(face); corner < polygons.end(face); corner++) {
            long from = hashOf(mesh, corner);
            long to = hashOf(mesh, corner + 1 < polygons.end(face) ? corner + 1 : polygons.start(face));
            forwards += HashCommon.murmurHash3(3 * from + to);
            backwards += HashCommon.murmurHash3(3 * to + from);
        }
        return ((forwards + backwards) << HASH_SHIFT)
                | (forwards < backwards ? 1L << SLOT_BITS : 0)
                | mesh.faceSlots()[face];
    }

    private static long hashOf(RawMesh mesh, int corner) {
        long hash = 1;
        for (int axis = 0; axis < 3; axis++) {
            // Adding zero turns -0 into 0.
            hash = HashCommon.murmurHash3(hash
                    + Float.floatToRawIntBits(
                            mesh.positions()[3 * mesh.polygons().vertex(corner) + axis] + 0f));
        }
        return hash;
    }
}
