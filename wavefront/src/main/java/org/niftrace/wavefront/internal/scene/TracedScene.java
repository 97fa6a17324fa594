package org.niftrace.wavefront.internal.scene;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.joml.Vector3d;
import org.joml.Vector3dc;
import org.joml.Vector3f;
import org.niftrace.bvh.internal.TriangleBvh;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.Workers;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** A scene's placements, BVHs and models. Immutable. An object that has a model gets no BVH. */
public final class TracedScene {
    /** The square of a greater distance is no float. */
    private static final double FARTHEST = 1e18;

    /** The world point that is the origin of render space. */
    public final Vector3dc origin;

    public final SmallInstances small;

    /** The exact placements that are not among the small ones. */
    public final InstanceLevel exactLevel;

    public final InstanceLevel neuralLevel;

    /** Numbered as the scene's instances are. */
    private final Placement[] placements;

    private final List<TriangleBvh> bvhs = new ArrayList<>();
    private final List<NeuralModel> models = new ArrayList<>();

    public TracedScene(
            Scene scene, Map<SceneObject, NeuralModel> modelOfObject, Workers workers, ProgressListener listener) {
        origin = scene.camera()
                .map(Camera::position)
                .orElseGet(() -> scene.instances().isEmpty()
                        ? new Vector3d()
                        : scene.bounds().center());
        IdentityHashMap<Object, Integer> shapeNumbers = new IdentityHashMap<>();
        List<Skin> skins = Skin.ofAll(scene.instances());
        Map<Skin, Vector3f[]> meanFactors = new HashMap<>();
        placements = new Placement[scene.instances().size()];
        for (int number = 0; number < placements.length; number++) {
            Instance instance = scene.instances().get(number);
            requireInReach(instance);
            NeuralModel model = modelOfObject.get(instance.object());
            Mesh mesh = instance.object().mesh();
            int shape = model == null
                    ? shapeNumbers.computeIfAbsent(mesh, key -> append(bvhs, TriangleBvh.build(mesh, workers)))
                    : shapeNumbers.computeIfAbsent(model, key -> append(models, model));
            Vector3f[] means =
                    model == null ? new Vector3f[0] : meanFactors.computeIfAbsent(skins.get(number), MeanFactors::of);
            placements[number] =
                    new Placement(instance.transform(), origin, skins.get(number), model != null, shape, means);
            Progress.checkCancelled(listener);
        }
        small = new SmallInstances(placements, workers);
        exactLevel = level(false, workers);
        neuralLevel = level(true, workers);
    }

    public int placementCount() {
        return placements.length;
    }

    public Placement placement(int number) {
        return placements[number];
    }

    public TriangleBvh bvh(int shape) {
        return bvhs.get(shape);
    }

    /** The distinct models, by shape number. */
    public List<NeuralModel> models() {
        return models;
    }

    /** The memory of all BVHs and models. */
    public long accelerationBytes() {
        return (small.bvh == null ? 0 : small.bvh.bytes())
                + exactLevel.bytes()
                + neuralLevel.bytes()
                + bvhs.stream().mapToLong(TriangleBvh::bytes).sum()
                + models.stream().mapToLong(model -> model.geometry().bytes()).sum();
    }

    private void requireInReach(Instance instance) {
        Bounds box = instance.bounds();
        if (!(box.center().distance(origin) + box.diagonal() < FARTHEST)) {
            throw new BadInputException("an instance of " + instance.object().name()
                    + " reaches over 1e18 from the camera, which is the limit");
        }
    }

    private InstanceLevel level(boolean neural, Workers workers) {
        int[] numbers = IntStream.range(0, placements.length)
                .filter(number -> placements[number].neural == neural && !small.holds(number))
                .toArray();
        return new InstanceLevel(numbers, number -> boundsOf(placements[number]), workers);
    }

    private Bounds boundsOf(Placement placement) {
        return placement.inRenderSpace(
                placement.neural
                        ? models.get(placement.shape)
                                .geometry()
                                .voxels()
                                .space()
                                .bounds()
                        : placement.skin.mesh.bounds());
    }

    private static <T> int append(List<T> list, T element) {
        list.add(element);
        return list.size() - 1;
    }
}
