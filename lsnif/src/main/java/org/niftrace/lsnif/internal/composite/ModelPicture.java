package org.niftrace.lsnif.internal.composite;

import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.joml.Intersectionf;
import org.joml.Vector2f;
import org.joml.Vector3d;
import org.joml.Vector3f;
import org.niftrace.core.image.Image;
import org.niftrace.core.internal.Scalars;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.CameraRays;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.image.Srgb;
import org.niftrace.core.internal.ray.HitBatch;
import org.niftrace.core.internal.ray.Ray;
import org.niftrace.core.internal.ray.RayBatch;
import org.niftrace.core.scene.Camera;
import org.niftrace.lsnif.internal.voxel.GridSpace;
import org.niftrace.lsnif.internal.voxel.VoxelGrid;

/** Draws what a model has learned (LSNIF, figure 3): its voxels and normals above, and its albedo and depth below. */
public final class ModelPicture {
    private static final float BACKGROUND = 0.02f;

    /** The gray of a voxel face by its axis, and the factor that darkens every other voxel. */
    private static final float[] FACE_SHADES = {0.25f, 0.8f, 0.5f};

    private static final float CHECKER = 0.75f;

    /** The farthest hit's gray, before sRGB decoding; the nearest is white. */
    private static final float FAR_GRAY = 0.25f;

    private static final int PLAN_VOXELS = 32;
    private static final SamplePass SAMPLES = new SamplePass(0, 2, 2, 0.5, 0.5);

    private final CompositeModel model;

    /** A single ray model's own voxel grid, or else a grid over the whole object in which hits mark the voxels. */
    private final GridSpace space;

    private final BitSet occupied;
    private final int side;
    private final RayBatch rays;
    private final HitBatch hits;
    private final float[] pixels;

    private ModelPicture(CompositeModel model, int side) {
        this.model = model;
        this.side = side;
        Optional<VoxelGrid> voxels =
                model.onlyRayModel().map(only -> only.geometry().voxels());
        space = voxels.map(VoxelGrid::space).orElseGet(() -> GridSpace.around(model.bounds(), PLAN_VOXELS));
        occupied = voxels.map(VoxelGrid::occupied).orElseGet(BitSet::new);
        rays = new RayBatch(side * side * SAMPLES.samples());
        hits = new HitBatch(rays.capacity());
        pixels = new float[4 * side * side * Image.CHANNELS];
    }

    /** Each of the four panels has this many pixels along its side. */
    public static Image draw(CompositeModel model, Camera camera, int side) {
        ModelPicture picture = new ModelPicture(model, side);
        picture.trace(new View(camera, side, side).rays(SAMPLES, new Vector3d()));
        picture.paint();
        return Image.of(2 * side, 2 * side, picture.pixels);
    }

    private void trace(CameraRays camera) {
        Ray ray = new Ray();
        int columns = side * SAMPLES.columns();
        while (!rays.isFull()) {
            rays.add(camera.aim(rays.size() % columns, rays.size() / columns, ray));
        }
        try (Workers one = new Workers(1)) {
            StandaloneModelTracer.of(model, one).get(0).trace(rays, hits);
        }
        if (occupied.isEmpty()) {
            IntStream.range(0, rays.size())
                    .filter(hits::isHit)
                    .forEach(index -> markVoxel(rays.get(index, ray).at(hits.distance[index], new Vector3f())));
        }
    }

    private void markVoxel(Vector3f point) {
        space.toGrid(point).max(new Vector3f()).min(new Vector3f(PLAN_VOXELS - 1));
        occupied.set(VoxelGrid.bit(PLAN_VOXELS, (int) point.x, (int) point.y, (int) point.z));
    }

    private void paint() {
        DoubleSummaryStatistics distances = IntStream.range(0, rays.size())
                .filter(hits::isHit)
                .mapToDouble(index -> hits.distance[index])
                .summaryStatistics();
        double span = Math.max(distances.getMax() - distances.getMin(), Float.MIN_NORMAL);
        Ray ray = new Ray();
        Vector3f color = new Vector3f();
        for (int index = 0; index < rays.size(); index++) {
            add(0, index, color.set(shadeOfVoxel(rays.get(index, ray))));
            if (hits.isHit(index)) {
                hits.normal.get(index, color).add(1, 1, 1).mul(0.5f);
                add(1, index, color.set(Srgb.decode(color.x), Srgb.decode(color.y), Srgb.decode(color.z)));
                add(2, index, hits.albedo.get(index, color));
                float farness = (float) ((hits.distance[index] - distances.getMin()) / span);
                add(3, index, color.set(Srgb.decode(Scalars.lerp(1, FAR_GRAY, farness))));
            } else {
                for (int panel = 1; panel < 4; panel++) {
                    add(panel, index, color.set(BACKGROUND));
                }
            }
        }
    }

    private void add(int panel, int sample, Vector3f color) {
        int columns = side * SAMPLES.columns();
        int x = panel % 2 * side + sample % columns / SAMPLES.columns();
        int y = panel / 2 * side + sample / columns / SAMPLES.rows();
        for (int channel = 0; channel < Image.CHANNELS; channel++) {
            pixels[(y * 2 * side + x) * Image.CHANNELS + channel] += color.get(channel) / SAMPLES.samples();
        }
    }

    /** Steps from voxel to voxel (Amanatides and Woo 1987), through the space around the grid too. */
    private float shadeOfVoxel(Ray ray) {

        int resolution = space.resolution();
        Vector3f origin = space.toGrid(ray.origin);
        Vector3f direction = ray.direction.mul(space.voxelsPerUnit());
        Vector2f within = new Vector2f();
        if (!Intersectionf.intersectRayAab(origin, direction, new Vector3f(), new Vector3f(resolution), within)) {
            return BACKGROUND;
        }
        // From just outside, so that the first step tells which face the ray enters by.
        origin.fma(within.x - 0.5f / direction.length(), direction);
        int[] voxel = {(int) Math.floor(origin.x), (int) Math.floor(origin.y), (int) Math.floor(origin.z)};
        Vector3f exits = new Vector3f();
        for (int step = 0; step < 3 * (resolution + 2); step++) {
            for (int axis = 0; axis < 3; axis++) {
                int face = voxel[axis] + (direction.get(axis) > 0 ? 1 : 0);
                exits.setComponent(
                        axis,
                        direction.get(axis) == 0 ? Float.MAX_VALUE : (face - origin.get(axis)) / direction.get(axis));
            }
            int axis = exits.minComponent();
            voxel[axis] += direction.get(axis) > 0 ? 1 : -1;
            if (isOccupied(voxel, resolution)) {
                return FACE_SHADES[axis] * ((voxel[0] + voxel[1] + voxel[2]) % 2 == 0 ? 1 : CHECKER);
            }
        }
        return BACKGROUND;
    }

    private boolean isOccupied(int[] voxel, int resolution) {
        // The resolution is a power of two, so a coordinate outside the grid has a higher bit.
        return ((voxel[0] | voxel[1] | voxel[2]) & -resolution) == 0
                && occupied.get(VoxelGrid.bit(resolution, voxel[0], voxel[1], voxel[2]));
    }
}
