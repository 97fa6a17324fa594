package org.niftrace.lsnif.internal.distance;

import org.joml.Vector3f;
import org.joml.Vector3i;
import org.niftrace.core.scene.Mesh;

/** Halves triangles until each fragment is about as small as a cell. One thread's scratch memory. */
final class TriangleFragments {
    private static final float LONGEST_EDGE = 1.25f;

    /** Takes a fragment's corners in grid space, which it must not keep or change. */
    @FunctionalInterface
    interface Visitor {
        void visit(Vector3f first, Vector3f second, Vector3f third);
    }

    private final Mesh mesh;
    private final BrickLattice lattice;
    private final Vector3f[] corners = {new Vector3f(), new Vector3f(), new Vector3f()};

    TriangleFragments(Mesh mesh, BrickLattice lattice) {
        this.mesh = mesh;
        this.lattice = lattice;
    }

    /** The fragments keep the triangle's winding. */
    void forEach(int triangle, Visitor visitor) {
        for (int corner = 0; corner < 3; corner++) {
            lattice.toGrid(mesh.position(mesh.vertex(triangle, corner), corners[corner]));
        }
        split(corners[0], corners[1], corners[2], visitor);
    }

    /** Sets the first and the last cell of a fragment's box, grown by a margin. */
    static void cellsOf(Vector3f first, Vector3f second, Vector3f third, float margin, Vector3i low, Vector3i high) {
        for (int axis = 0; axis < 3; axis++) {
            float min = Math.min(first.get(axis), Math.min(second.get(axis), third.get(axis)));
            float max = Math.max(first.get(axis), Math.max(second.get(axis), third.get(axis)));
            low.setComponent(axis, (int) (min - margin));
            high.setComponent(axis, (int) (max + margin));
        }
    }

    private static void split(Vector3f first, Vector3f second, Vector3f third, Visitor visitor) {
        float firstEdge = first.distanceSquared(second);
        float secondEdge = second.distanceSquared(third);
        float thirdEdge = third.distanceSquared(first);
        if (Math.max(firstEdge, Math.max(secondEdge, thirdEdge)) <= LONGEST_EDGE * LONGEST_EDGE) {
            visitor.visit(first, second, third);
        } else if (firstEdge >= secondEdge && firstEdge >= thirdEdge) {
            Vector3f middle = new Vector3f(first).add(second).mul(0.5f);
            split(first, middle, third, visitor);
            split(middle, second, third, visitor);
        } else {
            split(second, third, first, visitor);
        }
    }
}
