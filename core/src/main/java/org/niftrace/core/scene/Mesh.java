package org.niftrace.core.scene;

import java.nio.FloatBuffer;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.Checks;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.scene.Clusters;
import org.niftrace.core.internal.scene.Deformation;
import org.niftrace.core.internal.scene.MeshInternals;
import org.niftrace.core.internal.scene.PageTable;
import org.niftrace.core.internal.scene.StoredMesh;
import org.niftrace.core.internal.scene.VertexNormals;

/**
 * Immutable indexed triangles in the object's own space. A triangle's front is where its corners run
 * counter-clockwise. Without normals, it is shaded flat.
 */
public final class Mesh {
    /** The most triangles of a mesh that is built in memory. */
    public static final int MAX_TRIANGLES = 100_000_000;

    /** The most triangles of a mesh that {@linkplain #isPaged() stays on disk}. */
    public static final int MAX_PAGED_TRIANGLES = 2_100_000_000;

    public static final int MAX_MATERIALS = Short.MAX_VALUE;

    /** How many sets of texture coordinates a mesh can have. */
    public static final int COORDINATE_SETS = 2;

    /** Marks an attribute that the mesh does not have. */
    private static final float[] ABSENT = {};

    static {
        MeshInternals.grant(new MeshInternals() {
            @Override
            public Mesh wrap(StoredMesh stored) {
                return new Mesh(stored);
            }

            @Override
            public Mesh wrap(PageTable pages) {
                return new Mesh(
                        pages.tree.bounds, pages.tree.attributes.materials(), pages.tree.attributes.colors(), pages);
            }

            @Override
            public @Nullable PageTable pagesOf(Mesh mesh) {
                return mesh.pages;
            }

            @Override
            public @Nullable Clusters clustersOf(Mesh mesh) {
                return mesh.clusters;
            }

            @Override
            public @Nullable Deformation deformationOf(Mesh mesh) {
                return mesh.deformation;
            }

            @Override
            public Mesh withDeformation(Mesh mesh, Deformation deformation) {
                Checks.require(mesh.pages == null, "a paged mesh cannot deform");
                Checks.require(
                        deformation.skin.vertexCount() == mesh.vertexCount(), "the deformation is of another mesh");
                return new Mesh(
                        mesh,
                        new Vertices(mesh.positions, mesh.normals, mesh.tangents, mesh.bounds),
                        deformation,
                        null);
            }

            @Override
            public Mesh withPositions(Mesh mesh, float[] positions) {
                return new Mesh(
                        mesh,
                        new Vertices(
                                FloatBuffer.wrap(positions),
                                mesh.normals,
                                mesh.tangents,
                                VertexBounds.of(positions, mesh.corners)),
                        null,
                        null);
            }

            @Override
            public Mesh posed(Mesh rest, float[] positions, float[] normals, float[] tangents) {
                return new Mesh(
                        rest,
                        new Vertices(
                                FloatBuffer.wrap(positions),
                                FloatBuffer.wrap(normals),
                                FloatBuffer.wrap(tangents),
                                VertexBounds.of(positions)),
                        null,
                        rest);
            }

            @Override
            public Mesh restOf(Mesh mesh) {
                return Objects.requireNonNullElse(mesh.rest, mesh);
            }
        });
    }

    /** A {@link StoredMesh} keeps its vertex indices in clusters; any other mesh keeps them in {@link #corners}. */
    private final @Nullable Clusters clusters;

    /** Unless it is null, all triangles and vertices are in there. */
    private final @Nullable PageTable pages;

    private final int[] corners;
    private final FloatBuffer positions;
    private final FloatBuffer normals;
    private final FloatBuffer tangents;
    private final FloatBuffer[] textureCoordinates;
    private final FloatBuffer colors;
    private final boolean hasColors;
    private final short[] materialSlots;
    private final int materialCount;
    private final Bounds bounds;
    private final @Nullable Deformation deformation;
    private final @Nullable Mesh rest;

    /** What differs between the poses of a mesh. */
    private record Vertices(FloatBuffer positions, FloatBuffer normals, FloatBuffer tangents, Bounds bounds) {}

    private Mesh(Mesh source, Vertices vertices, @Nullable Deformation deformation, @Nullable Mesh rest) {
        clusters = source.clusters;
        pages = source.pages;
        corners = source.corners;
        positions = vertices.positions;
        normals = vertices.normals;
        tangents = vertices.tangents;
        textureCoordinates = source.textureCoordinates;
        colors = source.colors;
        hasColors = source.hasColors;
        materialSlots = source.materialSlots;
        materialCount = source.materialCount;
        bounds = vertices.bounds;
        this.deformation = deformation;
        this.rest = rest;
    }

    private Mesh(Builder builder) {
        clusters = null;
        pages = null;
        corners = builder.corners;
        positions = FloatBuffer.wrap(builder.positions);
        normals = FloatBuffer.wrap(builder.normals);
        tangents = FloatBuffer.wrap(builder.tangents);
        textureCoordinates =
                Stream.of(builder.textureCoordinates).map(FloatBuffer::wrap).toArray(FloatBuffer[]::new);
        colors = FloatBuffer.wrap(builder.colors);
        hasColors = colors.capacity() > 0;
        materialSlots = builder.materialSlots;
        materialCount = countMaterials(materialSlots);
        bounds = VertexBounds.of(builder.positions, corners);
        deformation = null;
        rest = null;
    }

    private Mesh(StoredMesh stored) {
        clusters = stored.clusters();
        pages = null;
        corners = new int[0];
        positions = stored.positions();
        normals = stored.normals();
        tangents = stored.tangents();
        textureCoordinates = stored.textureCoordinates().toArray(FloatBuffer[]::new);
        colors = stored.colors();
        hasColors = colors.capacity() > 0;
        materialSlots = stored.materialSlots();
        materialCount = countMaterials(materialSlots);
        bounds = stored.clusters().bounds();
        deformation = null;
        rest = null;
    }

    private Mesh(Bounds bounds, int materialCount, boolean hasColors, @Nullable PageTable pages) {
        clusters = null;
        this.pages = pages;
        corners = new int[0];
        positions = FloatBuffer.wrap(ABSENT);
        normals = positions;
        tangents = positions;
        textureCoordinates = new FloatBuffer[] {positions, positions};
        colors = positions;
        materialSlots = new short[0];
        this.hasColors = hasColors;
        this.materialCount = Checks.inRange("the number of materials", materialCount, 1, MAX_MATERIALS);
        this.bounds = bounds;
        deformation = null;
        rest = null;
    }

    /**
     * A placeholder without triangles, for an object that exists only as a neural model.
     *
     * @param learnedColors whether the model's colours are shown in place of the materials' base colours
     */
    public static Mesh withoutTriangles(Bounds bounds, int materialCount, boolean learnedColors) {
        return new Mesh(bounds, materialCount, learnedColors, null);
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

    /**
     * Whether it stays on disk, and is read a page at a time. Its values are then rounded and its triangles reordered, as
     * docs/giant-meshes.md tells. Reading them in order is much faster than at random.
     */
    public boolean isPaged() {
        return pages != null;
    }

    public int vertexCount() {
        return pages != null ? pages.vertexCount() : positions.capacity() / 3;
    }

    public int triangleCount() {
        if (pages != null) {
            return pages.triangleCount();
        }
        return clusters == null ? corners.length / 3 : clusters.triangleCount();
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
        if (pages != null) {
            return pages.vertex(triangle, corner);
        }
        return clusters == null ? corners[3 * triangle + corner] : clusters.vertex(triangle, corner);
    }

    /** Which of its object's materials a triangle has. */
    public int materialSlot(int triangle) {
        if (pages != null) {
            return pages.materialSlot(triangle);
        }
        return materialSlots.length == 0 ? 0 : materialSlots[triangle];
    }

    public float position(int vertex, int axis) {
        return pages != null ? pages.position(vertex, axis) : positions.get(3 * vertex + axis);
    }

    public Vector3f position(int vertex, Vector3f destination) {
        return destination.set(position(vertex, 0), position(vertex, 1), position(vertex, 2));
    }

    public boolean hasNormals() {
        return pages != null ? pages.tree.attributes.normals() : normals.capacity() > 0;
    }

    /** One component of a vertex's unit normal. The normal is zero where the face normal applies. */
    public float normal(int vertex, int axis) {
        return pages != null ? pages.normal(vertex, axis) : normals.get(3 * vertex + axis);
    }

    public boolean hasTangents() {
        return tangents.capacity() > 0;
    }

    /** Components 0 to 2 point along u. Component 3 is the sign with which normal × tangent points up the bitmap. */
    public float tangent(int vertex, int component) {
        return tangents.get(4 * vertex + component);
    }

    public boolean hasTextureCoordinates(int set) {
        return textureCoordinates[set].capacity() > 0
                || (pages != null && set == 0 && pages.tree.attributes.coordinates());
    }

    /** Axis 0 is u and axis 1 is v; see {@link Texture}. */
    public float textureCoordinate(int set, int vertex, int axis) {
        return pages != null
                ? pages.textureCoordinate(set, vertex, axis)
                : textureCoordinates[set].get(2 * vertex + axis);
    }

    public boolean hasColors() {
        return hasColors;
    }

    /** Linear red, green, blue or alpha. */
    public float color(int vertex, int channel) {
        return pages != null ? pages.color(vertex, channel) : colors.get(4 * vertex + channel);
    }

    private static int countMaterials(short[] slots) {
        int highest = 0;
        for (short slot : slots) {
            highest = Math.max(highest, slot);
        }
        return highest + 1;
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

        /** Three values a vertex, of any length. A zero normal selects the face normal. */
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

        /** For each triangle, the index of its material in the object's list. Without it, all have the first. */
        public Builder materialSlots(int[] slots) {
            Checks.require(slots.length == corners.length / 3, "material slots must have one value for each triangle");
            short[] narrowed = new short[slots.length];
            int highest = 0;
            for (int triangle = 0; triangle < slots.length; triangle++) {
                narrowed[triangle] = (short) Checks.inRange("a material slot", slots[triangle], 0, MAX_MATERIALS - 1);
                highest = Math.max(highest, slots[triangle]);
            }
            materialSlots = highest == 0 ? new short[0] : narrowed;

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
