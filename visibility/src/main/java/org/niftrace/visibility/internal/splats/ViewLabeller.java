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

    /** A view keeps the labels of at most this many Gaussians. */
    private static final int MAX_LABELS = 1 << 15;

    /**
     * A view, with some Gaussians and the most that each contributes to it or to its auxiliary views.
     *
     * @param contributions relative to the mean over all Gaussians
     */
    record Labels(LocalView localView, int[] gaussians, float[] contributions) {}

    private final Gaussians gaussians;
    private final World world;
    private final SplatRasterizer rasterizer;
    private final GBuffer sky = new GBuffer(ViewInputs.PICTURE_SIDE * ViewInputs.PICTURE_SIDE);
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

    /** Labels one of {@code views} views, whose directions form a Fibonacci sphere. */
    Labels label(int view, int views) {
        SplittableRandom random = new SplittableRandom(view);
        double height = 1 - (2 * view + 1.0) / views;
        Vector3d back =
                new Vector3d(Math.sqrt(1 - height * height), height, 0).rotateY(2 * Math.PI * GOLDEN_TURN * view);
        double radii = ViewInputs.NEAREST
                * StrictMath.pow(ViewInputs.FARTHEST / ViewInputs.NEAREST, view * 0.7548776662466927 % 1);
        Vector3d eye = back.mul(radii * gaussians.radius(), new Vector3d());
        // The farther the object is, the more room it has to stand off the axis.
        double offAxis = Math.toRadians(ViewInputs.FOV / 2) * (1 - ViewInputs.NEAREST / radii) * random.nextDouble();
        Vector3d forward = turned(back.negate(new Vector3d()), offAxis, random.nextDouble());

        float[] contributions = sharesFrom(eye, forward);
        double firstTurn = random.nextDouble();
        for (int auxiliary = 0; auxiliary < AUXILIARY_VIEWS; auxiliary++) {
            Quaterniond onCone = new Quaterniond()
                    .rotationTo(back, turned(back, CONE, firstTurn + (double) auxiliary / AUXILIARY_VIEWS));
            float[] beside = sharesFrom(eye.rotate(onCone, new Vector3d()), forward.rotate(onCone, new Vector3d()));
            for (int gaussian = 0; gaussian < contributions.length; gaussian++) {
                contributions[gaussian] = Math.max(contributions[gaussian], beside[gaussian]);
            }
        }
        int[] labelled = contributions.length <= MAX_LABELS
                ? IntStream.range(0, contributions.length).toArray()
                : random.ints(MAX_LABELS, 0, contributions.length).sorted().toArray();
        float[] kept = new float[labelled.length];
        IntStream.range(0, kept.length).forEach(place -> kept[place] = contributions[labelled[place]]);
        return new Labels(
                new LocalView(new Vector3f(eye), new Vector3f(forward), ViewInputs.FOCAL_LENGTH), labelled, kept);
    }

    private float[] sharesFrom(Vector3d eye, Vector3d forward) {
        float[] contributions = new float[gaussians.count()];
        Vector3d target = eye.fma(gaussians.radius(), forward, new Vector3d());
        Camera camera = Camera.perspective(eye, target, turned(forward, Math.PI / 2, 0), ViewInputs.FOV);
        SplatRasterizer.Pass pass = rasterizer.begin(
                world,
                new View(camera, ViewInputs.PICTURE_SIDE, ViewInputs.PICTURE_SIDE),
                (id, gaussian, coverage) -> contributions[gaussian] += coverage);
        for (Region covered : pass.extents()) {
            sky.moveTo(covered);
            pass.draw(sky, SamplePass.CENTERS, splatLayer);
        }
        double mean = IntStream.range(0, contributions.length)
                        .mapToDouble(gaussian -> contributions[gaussian])
                        .sum()
                / contributions.length;
        for (int gaussian = 0; mean > 0 && gaussian < contributions.length; gaussian++) {
            contributions[gaussian] /= (float) mean;
        }
        return contributions;
    }

    /** A direction at an angle in radians from a unit axis, with its azimuth in turns. */
    private static Vector3d turned(Vector3dc axis, double angle, double turns) {
        Vector3d side =
                new Vector3d().setComponent(axis.minComponent(), 1).cross(axis).normalize();
        side.rotateAxis(2 * Math.PI * turns, axis.x(), axis.y(), axis.z());
        return side.mul(StrictMath.sin(angle)).fma(StrictMath.cos(angle), axis);
    }
}
