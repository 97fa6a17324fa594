package org.niftrace.core.scene;

import org.joml.Vector3f;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;

/**
 * Immutable indexed triangles in the object's own space. A triangle's front is where its corners run
 * counter-clockwise. Without normals, it is shaded flat.
 */
public final class Mesh {
    /** The most triangles of one mesh. */
    public static final int MAX_TRIANGLES = 100_000_000;

    /** The most materials of one mesh. */
    public static final int MAX_MATERIALS = Short.MAX_VALUE;

    /** How many sets of texture coordinates a mesh can have. */
    public static final int COORDINATE_SETS = 2;

    /** Marks an attribute that the mesh does not have. */
    private static final float[] ABSENT = {};

    private final float[] positions;
    private final int[] corners;
    private final float[] normals;
    private final float[] tangents;
    private final float[][] textureCoordinates;
    private final float[] colors;
    private final short[] materialSlots;
    private final int materialCount;
    private final Bounds bounds;

    private Mesh(Builder builder) {
        positions = builder.positions;
        corners = builder.corners;
        normals = builder.normals;
        tangents = builder.tangents;
        textureCoordinates = builder.textureCoordinates.clone();
        colors = builder.colors;
        materialSlots = builder.materialSlots;
        materialCount = builder.materialCount;
        bounds = boundsOf(positions, corners);
    }

    /**
     * Starts a mesh from copies of the arrays.
     *
     * @param positions x, y and z of each vertex, all finite
     * @param corners three vertex numbers for each triangle, of which there is at least one
     */
    public static Builder builder(float[] positions, int[] corners) {
        return new Builder(positions, corners);
    }

    public int vertexCount() {
        return positions.length / 3;
    }

    public int triangleCount() {
        return corners.length / 3;
    }

    /** One more than the highest {@link #materialSlot}. */
    public int materialCount() {
        return materialCount;
    }

    /** The box around the triangles; vertices that none uses do not count. */
    public Bounds bounds() {
        return bounds;
    }

    /** The vertex at corner 0, 1 or 2 of a triangle. */
    public int vertex(int triangle, int corner) {
        return corners[3 * triangle + corner];
    }

    /** Which of its object's materials a triangle has. */
    public int materialSlot(int triangle) {
        return materialSlots.length == 0 ? 0 : materialSlots[triangle];
    }

    public float position(int vertex, int axis) {
        return positions[3 * vertex + axis];
    }

    public Vector3f position(int vertex, Vector3f destination) {
        return destination.set(position(vertex, 0), position(vertex, 1), position(vertex, 2));
    }

    public boolean hasNormals() {
        return normals.length > 0;
    }

    /** One axis of a unit normal, or of a zero one where the triangles' own normals apply. */
    public float normal(int vertex, int axis) {
        return normals[3 * vertex + axis];
    }

    public boolean hasTangents() {
        return tangents.length > 0;
    }

    /** Components 0 to 2 point along u. Component 3 is the sign with which normal × tangent points up the bitmap. */
    public float tangent(int vertex, int component) {
        return tangents[4 * vertex + component];
    }

    public boolean hasTextureCoordinates(int set) {
        return textureCoordinates[set].length > 0;
    }

    /** Axis 0 is u and axis 1 is v; see {@link Texture}. */
    public float textureCoordinate(int set, int vertex, int axis) {
        return textureCoordinates[set][2 * vertex + axis];
    }

    public boolean hasColors() {
        return colors.length > 0;
    }

    /** Linear red, green, blue or alpha. */
    public float color(int vertex, int channel) {
        return colors[4 * vertex + channel];
    }

    private static Bounds boundsOf(float[] positions, int[] corners) {
        float[] min = {Float.MAX_VALUE, Float.MAX_VALUE, Float.MAX_VALUE};
        float[] max = {-Float.MAX_VALUE, -Float.MAX_VALUE, -Float.MAX_VALUE};
        for (int vertex : corners) {
            for (int axis = 0; axis < 3; axis++) {
                float position = positions[3 * vertex + axis];
                if (position < min[axis]) {
                    min[axis] = position;
                }
                if (position > max[axis]) {
                    max[axis] = position;
                }
            }
        }
        return new Bounds(min[0], min[1], min[2], max[0], max[1], max[2]);
    }

    /** Copies a mesh's arrays, and refuses one that does not fit with an IllegalArgumentException. */
    public static final class Builder {
        private final float[] positions;
        private final int[] corners;
        private float[] normals = ABSENT;
        private float[] tangents = ABSENT;
        private final float[][] textureCoordinates = {ABSENT, ABSENT};
        private float[] colors = ABSENT;
        private short[] materialSlots = {};
        private int materialCount = 1;

        private Builder(float[] positions, int[] corners) {
            Checks.require(positions.length % 3 == 0, "positions must have three values for each vertex");
            Checks.require(corners.length % 3 == 0, "corners must have three values for each triangle");
            Checks.inRange("the number of triangles", corners.length / 3, 1, MAX_TRIANGLES);
            this.positions = finiteCopy("positions", positions);
            this.corners = corners.clone();
            for (int vertex : this.corners) {
                Checks.inRange("a corner's vertex", vertex, 0, positions.length / 3 - 1);
            }
        }

        /** Three values a vertex, of any length. A zero normal leaves the shading to the triangles. */
        public Builder normals(float[] normals) {
            this.normals = VertexNormals.normalize(attribute("normals", normals, 3));
            return this;
        }

        /** Gives each vertex the area-weighted mean of its triangles' normals. */
        public Builder smoothNormals() {
            normals = VertexNormals.areaWeighted(positions, corners);
            return this;
        }

        /** Four values a vertex, as in glTF. Without them, a normal texture follows the texture coordinates. */
        public Builder tangents(float[] tangents) {
            this.tangents = attribute("tangents", tangents, 4);
            return this;
        }

        /** Two values a vertex, for set 0 or 1. */
        public Builder textureCoordinates(int set, float[] coordinates) {
            Checks.inRange("the coordinate set", set, 0, COORDINATE_SETS - 1);
            textureCoordinates[set] = attribute("texture coordinates", coordinates, 2);
            return this;
        }

        /** Linear red, green, blue and alpha for each vertex, clamped to 0 to 1. They multiply the base colour. */
        public Builder colors(float[] colors) {
            this.colors = attribute("colors", colors, 4);
            for (int index = 0; index < colors.length; index++) {
                this.colors[index] = Scalars.clamp(colors[index], 0, 1);
            }
            return this;
        }

        /** For each triangle, the place of its material in the object's list. Without it, all have the first. */
        public Builder materialSlots(int[] slots) {
            Checks.require(slots.length == corners.length / 3, "material slots must have one value for each triangle");
            short[] narrowed = new short[slots.length];
            int highest = 0;
            for (int triangle = 0; triangle < slots.length; triangle++) {
                narrowed[triangle] = (short) Checks.inRange("a material slot", slots[triangle], 0, MAX_MATERIALS - 1);
                highest = Math.max(highest, slots[triangle]);
            }
            materialSlots = highest == 0 ? new short[0] : narrowed;
            materialCount = highest + 1;
            return this;
        }

        public Mesh build() {
            return new Mesh(this);
        }

        private float[] attribute(String name, float[] values, int width) {
            Checks.require(
                    values.length == positions.length / 3 * width,
                    name + " must have " + width + " values for each vertex");
            return finiteCopy(name, values);
        }

        private static float[] finiteCopy(String name, float[] values) {
            for (float value : values) {
                if (!Float.isFinite(value)) {
                    throw new IllegalArgumentException(name + " must be finite, not " + value);
                }
            }
            return values.clone();
        }
    }
}
