package org.niftrace.visibility.internal.splats;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.joml.Matrix4d;
import org.joml.Quaterniond;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.frame.GBuffer;
import org.niftrace.core.internal.frame.Region;
import org.niftrace.core.internal.frame.SamplePass;
import org.niftrace.core.internal.frame.View;
import org.niftrace.core.internal.scene.World;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.splats.internal.raster.Gaussians;
import org.niftrace.splats.internal.raster.LocalView;
import org.niftrace.splats.internal.raster.SplatAsset;
import org.niftrace.splats.internal.raster.SplatLayer;
import org.niftrace.splats.internal.raster.SplatRasterizer;

/** Renders training views of one object, and measures what each Gaussian contributes. For one thread. */
final class ViewLabeller {
    private static final int AUXILIARY_VIEWS = 2;
    private static final double CONE = Math.toRadians(3);
    private static final double GOLDEN_TURN = 0.3819660112501051;

    /** A view keeps the labels of at most so many Gaussians. */
    private static final int MOST_LABELS = 1 << 15;

    /**
     * A view, with some Gaussians and what they contribute to it or to one beside it.
     *
     * @param shares over the mean of all Gaussians
     */
    record Labels(LocalView localView, int[] gaussians, float[] shares) {}

    private final Gaussians gaussians;
    private final World world;
    private final SplatRasterizer rasterizer;
    private final GBuffer sky = new GBuffer(Viewing.PICTURE_SIDE * Viewing.PICTURE_SIDE);
    private final SplatLayer splatLayer = new SplatLayer(sky.depth.length);

    ViewLabeller(Gaussians gaussians) {
        this.gaussians = gaussians;
        Instance centered = Instance.of(
                SceneObject.of("splats", gaussians.splats),
                new Matrix4d().translation(gaussians.bulk.center().negate()));
        world = new World(Scene.builder().add(centered).build(), new Vector3d());
        rasterizer =
                new SplatRasterizer(Map.of(gaussians.splats, SplatAsset.unculled(gaussians)), true, new Workers(1));
        Arrays.fill(sky.instance, GBuffer.NOTHING);
    }

    /** One of so many views, whose directions are a Fibonacci sphere. */
    Labels label(int view, int views) {
        SplittableRandom random = new SplittableRandom(view);
        double height = 1 - (2 * view + 1.0) / views;
        Vector3d back =
                new Vector3d(Math.sqrt(1 - height * height), height, 0).rotateY(2 * Math.PI * GOLDEN_TURN * view);
        double radii =
                Viewing.NEAREST * StrictMath.pow(Viewing.FARTHEST / Viewing.NEAREST, view * 0.7548776662466927 % 1);
        Vector3d eye = back.mul(radii * gaussians.radius(), new Vector3d());
        // The farther the object is, the more room it has to stand off the axis.
        double offAxis = Math.toRadians(Viewing.FOV / 2) * (1 - Viewing.NEAREST / radii) * random.nextDouble();
        Vector3d forward = turned(back.negate(new Vector3d()), offAxis, random.nextDouble());

        float[] shares = sharesFrom(eye, forward);
        double firstTurn = random.nextDouble();
        for (int auxiliary = 0; auxiliary < AUXILIARY_VIEWS; auxiliary++) {
            Quaterniond onCone = new Quaterniond()
                    .rotationTo(back, turned(back, CONE, firstTurn + (double) auxiliary / AUXILIARY_VIEWS));
            float[] beside = sharesFrom(eye.rotate(onCone, new Vector3d()), forward.rotate(onCone, new Vector3d()));
            for (int gaussian = 0; gaussian < shares.length; gaussian++) {
                shares[gaussian] = Math.max(shares[gaussian], beside[gaussian]);
            }
        }
        int[] labelled = shares.length <= MOST_LABELS
                ? IntStream.range(0, shares.length).toArray()
                : random.ints(MOST_LABELS, 0, shares.length).sorted().toArray();
        float[] kept = new float[labelled.length];
        IntStream.range(0, kept.length).forEach(place -> kept[place] = shares[labelled[place]]);
        return new Labels(
                new LocalView(new Vector3f(eye), new Vector3f(forward), Viewing.FOCAL_LENGTH), labelled, kept);
    }

    private float[] sharesFrom(Vector3d eye, Vector3d forward) {
        float[] shares = new float[gaussians.count()];
        Camera camera = Camera.perspective(
                eye,
                eye.fma(gaussians.radius(), forward, new Vector3d()),
                turned(forward, Math.PI / 2, 0),
                Viewing.FOV);
        SplatRasterizer.Pass pass = rasterizer.begin(
                world,
                new View(camera, Viewing.PICTURE_SIDE, Viewing.PICTURE_SIDE),
                (id, gaussian, coverage) -> shares[gaussian] += coverage);
        for (Region covered : pass.extents()) {
            sky.moveTo(covered);
            pass.draw(sky, SamplePass.CENTERS, splatLayer);
        }
        double mean = IntStream.range(0, shares.length)
                        .mapToDouble(gaussian -> shares[gaussian])
                        .sum()
                / shares.length;
        for (int gaussian = 0; mean > 0 && gaussian < shares.length; gaussian++) {
            shares[gaussian] /= (float) mean;
        }
        return shares;
    }

    /** A direction on the cone around a unit one. */
    private static Vector3d turned(Vector3dc axis, double angle, double turns) {
        Vector3d side =
                new Vector3d().setComponent(axis.minComponent(), 1).cross(axis).normalize();
        side.rotateAxis(2 * Math.PI * turns, axis.x(), axis.y(), axis.z());
        return side.mul(StrictMath.sin(angle)).fma(StrictMath.cos(angle), axis);
    }
}
