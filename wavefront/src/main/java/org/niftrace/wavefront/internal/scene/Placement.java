package org.niftrace.wavefront.internal.scene;

import org.joml.Matrix4d;
import org.joml.Matrix4dc;
import org.joml.Matrix4f;
import org.joml.Matrix4x3f;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.TriangleGrid;
import org.niftrace.core.scene.Bounds;
import org.niftrace.lsnif.internal.composite.Proxy;

/** An instance in render space, with the BVH, the models or both that rays meet in its place. */
public final class Placement {
    /** Stands for a shape index that the placement does not have. */
    public static final int NONE = -1;

    private static final RenderTriangle[] NO_CACHED_TRIANGLES = {};
    private static final HugeTriangle[] NO_TRIANGLES = {};

    /** The rounding of a transform and its inverse, as a share of the terms. */
    static final float TRANSFORM_ROUNDING = 0x1p-21f;

    public final ShadedMesh shadedMesh;
    public final Matrix4x3f toRender;
    public final Matrix4x3f toObject;

    /** The index of its proxy. Exact splats are numbered after the proxies. */
    public final int shape;

    /** The index of its first part. Exact splats are numbered after the parts. */
    public final int firstPart;

    /** The index of its BVH. */
    public final int exactShape;

    /** Null unless it has models. */
    public final @Nullable Proxy proxy;

    /** Whether rays meet it in the narrow phase: it has models, or it is splats. */
    public final boolean neural;

    /** Whether it is splats, which end a path with the light that they were captured with. */
    public final boolean radiant;

    /** By material slot, what a predicted hit has where it reads no textures. Empty for an exact instance. */
    public final Vector3f[] meanFactors;

    public final LayerFactors[] meanLayers;

    /** Through it, a predicted hit reads the textures. Null if they need not or cannot be read. */
    public final @Nullable TriangleGrid triangleGrid;

    /** Its triangles in render space if it is one of the {@link SmallInstances}, which set them; otherwise none. */
    RenderTriangle[] renderTriangles = NO_CACHED_TRIANGLES;

    /** Those of its triangles that its BVH cannot resolve. Its {@link TracedScene} sets them. */
    HugeTriangle[] huge = NO_TRIANGLES;

    Placement(Matrix4dc toWorld, Vector3dc origin, Shapes.Shape placed) {
        shadedMesh = placed.shadedMesh();
        neural = placed.number() != NONE;
        exactShape = placed.exactNumber();
        proxy = placed.proxy();
        radiant = placed.radiant();
        shape = placed.number();
        firstPart = placed.firstPart();
        meanFactors = placed.meanFactors();
        meanLayers = placed.meanLayers();
        triangleGrid = placed.triangleGrid();
        Matrix4d transform = new Matrix4d(toWorld).translateLocal(-origin.x(), -origin.y(), -origin.z());
        Matrix4d inverse = transform.invertAffine(new Matrix4d());
        toRender = narrow(transform);
        toObject = narrow(inverse);
    }

    /** Takes a normal to render space, up to its length. It keeps its side, in mirrored instances too. */
    Vector3f normalToRender(Vector3f normal, Vector3f destination) {
        Matrix4x3f matrix = toObject;
        return destination.set(
                normal.dot(matrix.m00(), matrix.m01(), matrix.m02()),
                normal.dot(matrix.m10(), matrix.m11(), matrix.m12()),
                normal.dot(matrix.m20(), matrix.m21(), matrix.m22()));
    }

    public boolean hasHugeTriangles() {
        return huge.length > 0;
    }

    /** Null unless it is one of the {@link #huge} ones. */
    public @Nullable HugeTriangle hugeTriangle(int triangle) {
        for (HugeTriangle candidate : huge) {
            if (candidate.triangle() == triangle) {
                return candidate;
            }
        }
        return null;
    }

    /** Exact splats count as one part. */
    int partCount() {
        return proxy == null ? 1 : proxy.parts().size();
    }

    /** Whether one of its triangles belongs to a surface that a model stands for, even if only to fill a hole in it. */
    boolean isModelled(int triangle) {
        return proxy != null && !proxy.exact().apart().get(triangle);
    }

    /** The box in render space around one in object space, with room for the rounding of rays on their way in. */
    Bounds inRenderSpace(Bounds objectBounds) {
        Bounds box = objectBounds.transformed(new Matrix4d().set(toRender));
        Vector3f farthest = new Vector3f();
        for (int axis = 0; axis < 3; axis++) {
            farthest.setComponent(axis, (float) Math.max(-objectBounds.min(axis), objectBounds.max(axis)));
        }
        Vector3f slack = roundingAt(farthest, farthest).mul(0.25f);
        return new Bounds(
                box.minX() - slack.x,
                box.minY() - slack.y,
                box.minZ() - slack.z,
                box.maxX() + slack.x,
                box.maxY() + slack.y,
                box.maxZ() + slack.z);
    }

    /** For each axis, a safe bound on the error of taking an object-space point to render space and back. */
    Vector3f roundingAt(Vector3f point, Vector3f destination) {
        float x = Math.abs(point.x);
        float y = Math.abs(point.y);
        float z = Math.abs(point.z);
        Matrix4x3f matrix = toRender;
        return destination
                .set(
                        Math.abs(matrix.m00()) * x
                                + Math.abs(matrix.m10()) * y
                                + Math.abs(matrix.m20()) * z
                                + Math.abs(matrix.m30()),
                        Math.abs(matrix.m01()) * x
                                + Math.abs(matrix.m11()) * y
                                + Math.abs(matrix.m21()) * z
                                + Math.abs(matrix.m31()),
                        Math.abs(matrix.m02()) * x
                                + Math.abs(matrix.m12()) * y
                                + Math.abs(matrix.m22()) * z
                                + Math.abs(matrix.m32()))
                .mul(TRANSFORM_ROUNDING);
    }

    private static Matrix4x3f narrow(Matrix4d matrix) {
        return new Matrix4x3f().set(new Matrix4f(matrix));
    }
}
