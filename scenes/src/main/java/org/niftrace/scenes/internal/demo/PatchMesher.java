package org.niftrace.scenes.internal.demo;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.joml.Matrix4f;
import org.joml.Matrix4fc;
import org.joml.Vector3f;
import org.niftrace.core.scene.Mesh;

/** Collects coloured parametric patches into one smooth mesh. */
final class PatchMesher {
    /** A surface over u and v from 0 to 1. */
    @FunctionalInterface
    interface Patch {
        void evaluate(float u, float v, Vector3f position, Vector3f color);
    }

    private final FloatArrayList positions = new FloatArrayList();
    private final FloatArrayList colors = new FloatArrayList();
    private final IntArrayList corners = new IntArrayList();
    private final Vector3f position = new Vector3f();
    private final Vector3f color = new Vector3f();

    /** Adds a patch as a grid of quadrilaterals. */
    void addSheet(int stepsU, int stepsV, Patch patch) {
        add(stepsU, stepsV, stepsV + 1, patch);
    }

    /** Adds a patch whose edges at v = 0 and v = 1 are the same, without a seam. */
    void addTube(int stepsU, int stepsV, Patch patch) {
        add(stepsU, stepsV, stepsV, patch);
    }

    /** Adds the cube from 0 to 1 under a transform, with sharp edges. */
    void addBox(Matrix4fc transform, Vector3f tint) {
        for (int face = 0; face < 6; face++) {
            int axis = face / 2;
            int side = face % 2;
            addSheet(1, 1, (u, v, corner, color) -> {
                corner.setComponent(axis, side)
                        .setComponent((axis + 1 + side) % 3, u)
                        .setComponent((axis + 2 - side) % 3, v);
                transform.transformPosition(corner);
                color.set(tint);
            });
        }
    }

    /** Adds an axis-aligned box, given its minimum corner and its size. */
    void addBox(float x, float y, float z, float width, float height, float depth, Vector3f tint) {
        addBox(new Matrix4f().translate(x, y, z).scale(width, height, depth), tint);
    }

    Mesh build() {
        return Mesh.builder(positions.toFloatArray(), corners.toIntArray())
                .colors(colors.toFloatArray())
                .smoothNormals()
                .build();
    }

    private void add(int stepsU, int stepsV, int rowLength, Patch patch) {
        int first = positions.size() / 3;
        for (int row = 0; row <= stepsU; row++) {
            for (int column = 0; column < rowLength; column++) {
                patch.evaluate((float) row / stepsU, (float) column / stepsV, position, color.set(1));
                for (int axis = 0; axis < 3; axis++) {
                    positions.add(position.get(axis));
                    colors.add(color.get(axis));
                }
                colors.add(1);
            }
        }
        for (int row = 0; row < stepsU; row++) {
            for (int column = 0; column < stepsV; column++) {
                int here = first + row * rowLength + column;
                int beside = first + row * rowLength + (column + 1) % rowLength;
                addTriangle(here, beside, beside + rowLength);
                addTriangle(here, beside + rowLength, here + rowLength);
            }
        }
    }

    private void addTriangle(int first, int second, int third) {
        corners.add(first);
        corners.add(second);
        corners.add(third);
    }
}
