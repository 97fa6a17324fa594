package org.niftrace.wavefront.internal.scene;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** A scene's placements at one frame, each with the mesh or the model that rays meet there. Immutable. */
public final class TracedScene {
    /** The square of a greater distance is no float. */
    private static final double FARTHEST = 1e18;

    /** The world point that is the origin of render space. */
    public final Vector3dc origin;

    private final List<Instance> instances;
    private final Shapes shapes;

    /** Numbered as the scene's instances are. */
    private final Placement[] placements;

    public TracedScene(Scene scene, Map<SceneObject, NeuralModel> modelOfObject, ProgressListener listener) {
        this(scene, new Shapes(scene.instances(), modelOfObject, listener));
    }

    private TracedScene(Scene scene, Shapes shapes) {
        Vector3dc center = scene.camera()
                .map(Camera::position)
                .orElseGet(() -> scene.instances().isEmpty()
                        ? new Vector3d()
                        : scene.bounds().center());
        origin = center;
        instances = scene.instances();
        this.shapes = shapes;
        placements = new Placement[instances.size()];
        for (int number = 0; number < placements.length; number++) {
            requireInReach(instances.get(number), center);
            placements[number] =
                    new Placement(instances.get(number).transform(), center, shapes.ofInstance.get(number));
        }
    }

    /** The same instances, where another frame has them. */
    public TracedScene movedTo(Scene frame) {
        return new TracedScene(frame, shapes);
    }

    public List<Instance> instances() {
        return instances;
    }

    public int placementCount() {
        return placements.length;
    }

    public Placement placement(int number) {
        return placements[number];
    }

    public List<Placement> placements() {
        return List.of(placements);
    }

    /** The numbers of all neural placements, or of all exact ones. */
    public int[] placementNumbers(boolean neural) {
        return IntStream.range(0, placements.length)
                .filter(number -> placements[number].neural == neural)
                .toArray();
    }

    /** The distinct meshes that need a BVH, by shape number. */
    public List<Mesh> exactMeshes() {
        return shapes.exactMeshes;
    }

    /** The distinct models, by shape number. */
    public List<NeuralModel> models() {
        return shapes.models;
    }

    public long modelBytes() {
        return models().stream().mapToLong(model -> model.geometry().bytes()).sum();
    }

    /** A placement's box in render space. */
    public Bounds boundsOf(int number) {
        Placement placement = placements[number];
        return placement.inRenderSpace(
                placement.neural
                        ? models().get(placement.shape)
                                .geometry()
                                .voxels()
                                .space()
                                .bounds()
                        : placement.skin.mesh.bounds());
    }

    private static void requireInReach(Instance instance, Vector3dc origin) {
        Bounds box = instance.bounds();
        if (!(box.center().distance(origin) + box.diagonal() < FARTHEST)) {
            throw new BadInputException("an instance of " + instance.object().name()
                    + " reaches over 1e18 from the camera, which is the limit");
        }
    }
}
