package org.niftrace.wavefront.internal.scene;

import org.joml.Vector3f;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;

/** A point that a ray hit, in render space, whether a triangle or a model supplied it. It is reused. */
public final class Surface {
    /** A shading normal is bent until the viewer is at least this far above its horizon. */
    static final float MIN_COSINE = 0.01f;

    public final Vector3f position = new Vector3f();

    /** Unit normals, on a triangle's front until {@link #faceTheRay} turns them. */
    public final Vector3f faceNormal = new Vector3f();

    public final Vector3f normal = new Vector3f();
    public final Vector3f baseColor = new Vector3f();

    /** See {@link MaterialPoint#factors}. */
    public final Vector3f factors = new Vector3f();

    public Material material = Material.DEFAULT;

    /** The side that a model says was hit, as {@link DistanceMarcher} counts them; 0 on a triangle. */
    byte predictedSide;

    /** The material's index of refraction over that of the medium outside it. A hit sets it for air. */
    public float relativeIor;

    /** To be set before a hit: the width of the ray's cone at its origin, and the angle in radians at which it widens. */
    public float coneWidth;

    public float coneSpread;

    /** Whether splats were hit, which end the path. */
    public boolean radiant;

    /** Whether a model stands for it. */
    public boolean modelled;

    /** How far from the position a ray has to start, so that it does not hit this surface again. */
    float clearance;

    /** Scratch for whoever calls {@link #moveBy}. */
    final Vector3f offset = new Vector3f();

    private final SurfacePoint point = new SurfacePoint();
    private final MaterialPoint values = new MaterialPoint(point);
    private final RenderTriangle scratchTriangle = new RenderTriangle();

    /** Moves to a triangle's point, with its normal on its front. Only what a light needs is set. */
    public void placeOnTriangle(Placement placement, int triangle, float u, float v) {
        Mesh mesh = placement.shadedMesh.mesh;
        RenderTriangle renderTriangle;
        if (placement.renderTriangles.length > 0) {
            renderTriangle = placement.renderTriangles[triangle];
            values.moveTo(mesh, triangle, u, v);
        } else {
            renderTriangle = scratchTriangle.set(placement, triangle, point.moveTo(mesh, triangle, u, v));
        }
        material = placement.shadedMesh.materialOf(triangle);
        radiant = false;
        renderTriangle.pointAt(u, v, position);
        faceNormal.set(renderTriangle.normal);
        clearance = renderTriangle.clearance;
    }

    /** Moves to where a ray hit a triangle. */
    public void hitTriangle(Placement placement, int triangle, float u, float v, Ray ray) {
        placeOnTriangle(placement, triangle, u, v);
        HugeTriangle huge = placement.hugeTriangle(triangle);
        if (huge != null) {
            placeOnHuge(placement.shadedMesh.mesh, huge, ray);
        }
        modelled = placement.isModelled(triangle);
        ShadedMesh shadedMesh = placement.shadedMesh;
        if (shadedMesh.mesh.hasNormals() || material.normalTexture() != null) {
            if (placement.renderTriangles.length > 0) {
                point.moveTo(shadedMesh.mesh, triangle, u, v);
            }
            values.applyNormalMap(point, shadedMesh.mesh, material);
            Directions.normalize(placement.normalToRender(point.normal, normal));
        } else {
            normal.set(faceNormal);
        }
        values.baseColor(shadedMesh, material, baseColor);
        values.factors(shadedMesh.mesh, material, factors);
        relativeIor = material.ior();
        predictedSide = 0;
    }

    /** Float barycentrics are too coarse on a huge triangle, so the point comes from the ray. */
    private void placeOnHuge(Mesh mesh, HugeTriangle huge, Ray ray) {
        double distance = huge.distance(ray);
        // At the horizon, the ray of a rasterized sample may just miss the plane.
        if (distance > 0 && distance < Float.MAX_VALUE) {
            position.set(
                    ray.origin.x + distance * ray.direction.x,
                    ray.origin.y + distance * ray.direction.y,
                    ray.origin.z + distance * ray.direction.z);
            clearance =
                    Placement.TRANSFORM_ROUNDING * (Math.abs(position.x) + Math.abs(position.y) + Math.abs(position.z));
            values.movePreciselyTo(mesh, huge.triangle(), huge.u(ray, distance), huge.v(ray, distance));
        }
    }

    /** Moves to where a model predicted the hit, which is where the ray now ends. */
    public void hitModel(Placement placement, NeuralPart part, Ray ray, HitBatch predicted, int index) {
        ShadedMesh shadedMesh = placement.shadedMesh;
        int slots = placement.meanFactors.length;
        boolean back = predicted.materialSlot[index] >= slots;
        int slot = predicted.materialSlot[index] - (back ? slots : 0);
        material = shadedMesh.inSlot(slot);
        radiant = false;
        relativeIor = material.ior();
        modelled = true;
        factors.set(placement.meanFactors[slot]);
        ray.at(ray.maxDistance, position);
        placement.normalToRender(predicted.normal.get(index, normal), normal);
        // A normal's length after the transform tells how much the instance shrinks distances along it.
        float inverseStretch = normal.length();
        clearance = part.model().clearance() / inverseStretch;
        faceNormal.set(normal.mul(1 / inverseStretch));
        if (material.baseColorTexture() != null || shadedMesh.hasVertexColors()) {
            predicted.albedo.get(index, baseColor);
        } else {
            baseColor.set(
                    material.baseColor().red(),
                    material.baseColor().green(),
                    material.baseColor().blue());
        }
        baseColor.mul(part.albedoScale());
        predictedSide = back ? DistanceMarcher.BACK : DistanceMarcher.FRONT;
    }

    /** Moves to where splats ended the ray. Their radiance is the base colour, and nothing scatters there. */
    public void hitSplats(Ray ray, HitBatch predicted, int index) {
        ray.at(ray.maxDistance, position);
        predicted.albedo.get(index, baseColor);
        baseColor.set(Srgb.decode(baseColor.x), Srgb.decode(baseColor.y), Srgb.decode(baseColor.z));
        faceNormal.set(ray.direction.negate(normal));
        material = Material.DEFAULT;
        radiant = true;
    }

    /** Moves it with its tile. The sum is rounded, and so is the way back of a ray that leaves it. */
    void moveBy(Vector3f tileCenter) {
        position.add(tileCenter);
        clearance += Placement.TRANSFORM_ROUNDING
                * (Math.abs(faceNormal.x * tileCenter.x)
                        + Math.abs(faceNormal.y * tileCenter.y)
                        + Math.abs(faceNormal.z * tileCenter.z));
    }

    /** The radiance that leaves a triangle's point, on both sides. A model's hit never emits. */
    public Vector3f emission(Placement placement, Vector3f destination) {
        return values.emission(placement.shadedMesh.mesh, material, destination);
    }

    /** The share of rays that a triangle's point stops. */
    public float opacity(Placement placement) {
        return values.opacity(placement.shadedMesh, material);
    }

    /** Turns the normals of a hit to the side that the ray came from. */
    public void faceTheRay(Vector3f rayDirection) {
        float facing = -faceNormal.dot(rayDirection);
        faceNormal.mul(Math.copySign(1, facing));
        float cosine = -normal.mul(Math.copySign(1, facing)).dot(rayDirection);
        if (cosine < MIN_COSINE) {
            normal.fma(cosine - MIN_COSINE, rayDirection).normalize();
        }
    }
}
