package org.niftrace.wavefront.internal.scene;

import org.joml.Vector3f;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.Directions;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.scene.LayerFactors;
import org.niftrace.core.internal.scene.MaterialPoint;
import org.niftrace.core.internal.scene.ShadedMesh;
import org.niftrace.core.internal.scene.SurfacePoint;
import org.niftrace.core.internal.scene.TriangleGrid;
import org.niftrace.core.scene.Material;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Texture;
import org.niftrace.lsnif.internal.composite.NeuralPart;
import org.niftrace.lsnif.internal.distance.DistanceMarcher;

/** A point that a ray hit, in render space, whether a triangle or a model supplied it. It is reused. */
public final class Surface {
    /** A shading normal is bent until the viewer is at least this far above its horizon. */
    public static final float MIN_COSINE = 0.01f;

    /** A cone that widens by this angle or more shows no detail: a model's hit keeps its textures' means, and nothing is lifted. */
    public static final float WIDE_CONE = 0.05f;

    public final Vector3f position = new Vector3f();

    /** Unit normals, on a triangle's front until {@link #faceTheRay} turns them. */
    public final Vector3f faceNormal = new Vector3f();

    public final Vector3f normal = new Vector3f();
    public final Vector3f baseColor = new Vector3f();

    /** See {@link MaterialPoint#factors}. */
    public final Vector3f factors = new Vector3f();

    /** This, the clearcoat's unit normal and the direction of anisotropy are only set if the material has layers. */
    public final LayerFactors layers = new LayerFactors();

    public final Vector3f coatNormal = new Vector3f();
    public final Vector3f tangent = new Vector3f();

    public Material material = Material.DEFAULT;

    /** The side that a model says was hit, as {@link DistanceMarcher} counts them; 0 on a triangle. */
    byte predictedSide;

    /** The material's index of refraction over that of the medium outside it. A hit sets it for air. */
    public float relativeIor;

    /** To be set before a hit: the width of the ray's cone at its origin, and the angle in radians at which it widens. */
    public float coneWidth;

    public float coneSpread;

    /** Whether splats or an unlit material were hit, which end the path. The base colour is then their radiance. */
    public boolean radiant;

    /** Whether a model stands for it. */
    public boolean modelled;

    /** How far from the position a ray has to start, so that it does not hit this surface again. */
    float clearance;

    /** Whether {@link #lift} moves the start of rays. The smooth normal then stands in for the face's. */
    boolean lifted;

    final TerminatorLift lift = new TerminatorLift();
    final Vector3f smoothNormal = new Vector3f();

    /** Scratch for whoever calls {@link #moveBy}. */
    final Vector3f offset = new Vector3f();

    private final SurfacePoint point = new SurfacePoint();
    private final MaterialPoint values = new MaterialPoint(point);
    private final RenderTriangle scratchTriangle = new RenderTriangle();
    private final TriangleGrid.Locator locator = new TriangleGrid.Locator();
    private final Vector3f objectNormal = new Vector3f();
    private RenderTriangle renderTriangle = scratchTriangle;

    /** Moves to a triangle's point, with its normal on its front. Only what a light needs is set. */
    public void placeOnTriangle(Placement placement, int triangle, float u, float v) {
        Mesh mesh = placement.shadedMesh.mesh;
        if (placement.renderTriangles.length > 0) {
            renderTriangle = placement.renderTriangles[triangle];
            values.moveTo(mesh, triangle, u, v);
        } else {
            renderTriangle = scratchTriangle.set(placement, triangle, point.moveTo(mesh, triangle, u, v));
        }
        material = placement.shadedMesh.materialOf(triangle);
        radiant = false;
        lifted = false;
        renderTriangle.pointAt(u, v, position);
        faceNormal.set(renderTriangle.normal);
        clearance = renderTriangle.clearance;
    }

    /** Moves to where a ray hit a triangle of the instance with this id, which may be in a tile. */
    public void hitTriangle(TracedScene scene, int id, int triangle, float u, float v, Ray ray) {
        Placement placement = scene.placement(id);
        placeOnTriangle(placement, triangle, u, v);
        HugeTriangle huge = placement.hugeTriangle(triangle);
        if (huge != null) {
            placeOnHuge(placement.shadedMesh.mesh, huge, ray);
        }
        scene.moveToTile(id, this);
        float distance = position.distance(ray.origin);
        float footprint = coneWidth + coneSpread * distance;
        values.setFootprint(renderTriangle.firstEdge, renderTriangle.secondEdge, footprint);
        modelled = placement.isModelled(triangle);
        ShadedMesh shadedMesh = placement.shadedMesh;
        Mesh mesh = shadedMesh.mesh;
        boolean layered = LayerFactors.isLayered(material);
        if (mesh.hasNormals() || material.normalTexture() != null || layered) {
            if (placement.renderTriangles.length > 0) {
                point.moveTo(mesh, triangle, u, v);
            }
            mapNormal(placement, material.normalTexture(), material.normalScale(), normal);
        } else {
            normal.set(faceNormal);
        }
        values.baseColor(shadedMesh, material, baseColor);
        values.factors(mesh, material, factors);
        if (layered) {
            readLayers(placement);
        }
        lifted = coneSpread < WIDE_CONE
                && mesh.hasNormals()
                && !modelled
                && material.transmission() == 0
                && lift.find(placement, triangle, renderTriangle, u, v, ray, distance, footprint);
        if (lifted) {
            float facing = -Math.copySign(1, faceNormal.dot(ray.direction));
            bendTowardsViewer(mapNormal(placement, null, 1, smoothNormal).mul(facing), ray.direction)
                    .mul(facing);
        }
        radiant = material.unlit();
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
    public void hitModel(TracedScene scene, int id, NeuralPart part, Ray ray, HitBatch predicted, int index) {
        Placement placement = scene.placement(id);
        ShadedMesh shadedMesh = placement.shadedMesh;
        int slots = placement.meanFactors.length;
        boolean back = predicted.materialSlot[index] >= slots;
        int slot = predicted.materialSlot[index] - (back ? slots : 0);
        material = shadedMesh.inSlot(slot);
        radiant = material.unlit();
        lifted = false;
        relativeIor = material.ior();
        modelled = true;
        ray.at(ray.maxDistance, position);
        placement.normalToRender(predicted.normal.get(index, objectNormal), normal);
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
        baseColor.mul(radiant ? 1 : part.albedoScale());
        predictedSide = back ? DistanceMarcher.BACK : DistanceMarcher.FRONT;
        TriangleGrid grid = placement.triangleGrid;
        if (grid != null
                && coneSpread < WIDE_CONE
                && !part.model().porous()
                && locator.locate(
                        grid, shadedMesh.mesh, part.toRest(scene.toObject(id, position, offset)), slot, point)) {
            readNearTriangle(placement, ray);
        } else {
            takeMeans(placement, slot);
        }
    }

    /** For a model's hit that has been located on a triangle. The textures apply to the model's normal. */
    private void readNearTriangle(Placement placement, Ray ray) {
        float side = Math.copySign(1, objectNormal.dot(point.faceNormal));
        Directions.normalize(objectNormal.mul(side, point.normal));
        values.setFootprint(
                placement.toRender.transformDirection(point.firstEdge, scratchTriangle.firstEdge),
                placement.toRender.transformDirection(point.secondEdge, scratchTriangle.secondEdge),
                coneWidth + coneSpread * ray.maxDistance);
        mapNormal(placement, material.normalTexture(), material.normalScale(), normal)
                .mul(side);
        values.factors(placement.shadedMesh.mesh, material, factors);
        if (LayerFactors.isLayered(material)) {
            readLayers(placement);
        }
    }

    private void takeMeans(Placement placement, int slot) {
        factors.set(placement.meanFactors[slot]);
        if (LayerFactors.isLayered(material)) {
            layers.set(placement.meanLayers[slot]);
            coatNormal.set(normal);
            Directions.normalize(objectNormal);
            placement.toRender.transformDirection(values.anisotropyDirection(objectNormal, material, tangent));
        }
    }

    private void readLayers(Placement placement) {
        Mesh mesh = placement.shadedMesh.mesh;
        values.layerFactors(mesh, material, layers);
        mapNormal(
                placement,
                material.clearcoat().normalTexture(),
                material.clearcoat().normalScale(),
                coatNormal);
        if (material.anisotropy().strength() > 0) {
            placement.toRender.transformDirection(values.anisotropyDirection(point, mesh, material, tangent));
        }
    }

    private Vector3f mapNormal(Placement placement, @Nullable Texture texture, float scale, Vector3f destination) {
        values.mappedNormal(point, placement.shadedMesh.mesh, texture, scale, destination);
        Directions.normalize(placement.normalToRender(destination, destination));
        return destination;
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
        bendTowardsViewer(normal.mul(Math.copySign(1, facing)), rayDirection);
    }

    private static Vector3f bendTowardsViewer(Vector3f normal, Vector3f rayDirection) {
        float cosine = -normal.dot(rayDirection);
        return cosine < MIN_COSINE
                ? normal.fma(cosine - MIN_COSINE, rayDirection).normalize()
                : normal;
    }

    /** The start of a ray that goes straight on through the hit. */
    public Vector3f originBehind(Vector3f rayDirection, Vector3f destination) {
        return position.fma(Math.copySign(clearance, faceNormal.dot(rayDirection)), faceNormal, destination);
    }

    /** How far from the position a ray has to start, so that it does not hit this surface again. */
    public float clearance() {
        return clearance;
    }

    /** Whether a ray of this direction hit the front. The normals must not have been turned. */
    public boolean isFrontTo(Vector3f rayDirection) {
        return predictedSide == 0 ? faceNormal.dot(rayDirection) < 0 : predictedSide == DistanceMarcher.FRONT;
    }
}
