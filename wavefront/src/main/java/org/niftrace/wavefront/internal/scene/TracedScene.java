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
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Progress;
import org.niftrace.core.internal.scene.Skin;
import org.niftrace.core.scene.Bounds;
import org.niftrace.core.scene.Camera;
import org.niftrace.core.scene.Instance;
import org.niftrace.core.scene.Mesh;
import org.niftrace.core.scene.Scene;
import org.niftrace.core.scene.SceneObject;
import org.niftrace.lsnif.internal.model.NeuralModel;

/** A scene's placements, each with the mesh or the model that rays meet there. Immutable. */
public final class TracedScene {
    /** The square of a greater distance is no float. */
    private static final double FARTHEST = 1e18;

    /** The world point that is the origin of render space. */
    public final Vector3dc origin;

    /** Numbered as the scene's instances are. */
    private final Placement[] placements;

    private final List<Mesh> exactMeshes = new ArrayList<>();
    private final List<NeuralModel> models = new ArrayList<>();

    public TracedScene(Scene scene, Map<SceneObject, NeuralModel> modelOfObject, ProgressListener listener) {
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
                    ? shapeNumbers.computeIfAbsent(mesh, key -> append(exactMeshes, mesh))
                    : shapeNumbers.computeIfAbsent(model, key -> append(models, model));
            Vector3f[] means =
                    model == null ? new Vector3f[0] : meanFactors.computeIfAbsent(skins.get(number), MeanFactors::of);
            placements[number] =
                    new Placement(instance.transform(), origin, skins.get(number), model != null, shape, means);
            Progress.checkCancelled(listener);
        }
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
        return exactMeshes;
    }

    /** The distinct models, by shape number. */
    public List<NeuralModel> models() {
        return models;
    }

    public long modelBytes() {
        return models.stream().mapToLong(model -> model.geometry().bytes()).sum();
    }

    /** A placement's box in render space. */
    public Bounds boundsOf(int number) {
        Placement placement = placements[number];
        return placement.inRenderSpace(
                placement.neural
                        ? models.get(placement.shape)
                                .geometry()
                                .voxels()
                                .space()
                                .bounds()
                        : placement.skin.mesh.bounds());
    }

    private void requireInReach(Instance instance) {
        Bounds box = instance.bounds();
        if (!(box.center().distance(origin) + box.diagonal() < FARTHEST)) {
            throw new BadInputException("an instance of " + instance.object().name()
                    + " reaches over 1e18 from the camera, which is the limit");
        }
    }

    private static <T> int append(List<T> list, T element) {
        list.add(element);
        return list.size() - 1;
    }
}
