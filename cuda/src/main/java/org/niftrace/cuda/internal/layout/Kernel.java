package org.niftrace.cuda.internal.layout;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** The kernels, with the types of their parameters. Each has its name here in camel case. */
public enum Kernel {
    START_PATHS(
            QueueStructs.Tile.class,
            QueueStructs.CameraRays.class,
            QueueStructs.GBuffer.class,
            QueueStructs.Wave.class),
    APPLY_SPLAT_LAYERS(QueueStructs.Wave.class, DeviceBuffer.class),
    SHADE(
            SceneStructs.Scene.class,
            LightStructs.Lights.class,
            QueueStructs.Wave.class,
            int.class,
            float.class,
            QueueStructs.RayQueue.class,
            QueueStructs.RayQueue.class),
    ADD_UNBLOCKED(QueueStructs.Wave.class, float.class),
    INTERSECT_EXACT(SceneStructs.Scene.class, QueueStructs.Wave.class),
    LIST_PAIRS(SceneStructs.Scene.class, QueueStructs.Wave.class, SceneStructs.Band.class, QueueStructs.PairList.class),
    COUNT_PAIRS(SceneStructs.Scene.class, DeviceBuffer.class, int.class, QueueStructs.SortedPairs.class),
    FIND_MODEL_STARTS(int.class, QueueStructs.SortedPairs.class),
    PLACE_PAIRS(SceneStructs.Scene.class, DeviceBuffer.class, int.class, QueueStructs.SortedPairs.class),
    INTERSECT_MODELS(
            SceneStructs.Scene.class,
            QueueStructs.Wave.class,
            QueueStructs.SortedPairs.class,
            DeviceBuffer.class,
            int.class),
    KEEP_NEAREST(
            SceneStructs.Scene.class,
            QueueStructs.Wave.class,
            QueueStructs.SortedPairs.class,
            int.class,
            DeviceBuffer.class),
    ADD_FEATURES(
            SceneStructs.Scene.class,
            QueueStructs.Tile.class,
            QueueStructs.Wave.class,
            DeviceBuffer.class,
            QueueStructs.Film.class),
    ADD_LIGHT(QueueStructs.Tile.class, DeviceBuffer.class, QueueStructs.Film.class),
    TRACE_MODEL(DeviceBuffer.class, DeviceBuffer.class, int.class, DeviceBuffer.class, int.class),
    TRACE_MESH(DeviceBuffer.class, SceneStructs.Bvh.class, DeviceBuffer.class, int.class, DeviceBuffer.class),
    SAMPLE_RAYS(DeviceBuffer.class, int.class, DeviceBuffer.class, DeviceBuffer.class, int.class),
    ADD_GRADIENTS(DeviceBuffer.class, DeviceBuffer.class, DeviceBuffer.class, int.class, int.class),
    STEP_ADAM(ModelStructs.Adam.class, float.class, float.class),
    ROUND_WEIGHTS(DeviceBuffer.class, int.class, DeviceBuffer.class);

    public static final int WARP = 32;

    /** The most threads of a block. */
    public static final int BLOCK = 128;

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<Class<?>> parameters;

    Kernel(Class<?>... parameters) {
        this.parameters = List.of(parameters);
    }

    public List<Class<?>> parameters() {
        return parameters;
    }

    public String functionName() {
        return Pattern.compile("_(.)")
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(letter -> letter.group(1).toUpperCase(Locale.ROOT));
    }
}
