package org.niftrace.cuda.internal.upload;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.joml.Vector3f;
import org.niftrace.core.internal.ray.Distribution;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.LightStructs;
import org.niftrace.wavefront.internal.light.EnvironmentLight;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.light.MeshLights;
import org.niftrace.wavefront.internal.light.PunctualLights;

/** Uploads a scene's lights, with the tables from which the CPU samples them. */
final class LightUploader {
    private LightUploader() {}

    static DeviceBuffer uploadEnvironment(Lights lights, Memory memory) {
        return lights.environment == null ? DeviceBuffer.NULL : upload(lights.environment, memory);
    }

    static LightStructs.Lights upload(Lights lights, DeviceBuffer environment, Memory memory) {
        List<LightStructs.PunctualLight> punctual = lights.punctual == null
                ? List.of()
                : Stream.of(lights.punctual.sources)
                        .map(LightUploader::describe)
                        .toList();
        return new LightStructs.Lights(
                ShadedMeshUploader.vector(lights.uniformRadiance),
                environment,
                lights.meshes == null ? DeviceBuffer.NULL : upload(lights.meshes, memory),
                memory.upload(LightStructs.PunctualLight.class, punctual),
                punctual.size(),
                lights.kinds);
    }

    private static DeviceBuffer upload(EnvironmentLight light, Memory memory) {
        FloatArrayList columns = new FloatArrayList();
        for (Distribution row : light.columns) {
            columns.addElements(columns.size(), row.cumulative());
        }
        return memory.upload(new LightStructs.EnvironmentLight(
                memory.upload(light.map.toArray()),
                light.map.width(),
                light.map.height(),
                memory.upload(light.rows.cumulative()),
                memory.upload(columns.toFloatArray()),
                light.columns.length,
                light.columnCount));
    }

    private static DeviceBuffer upload(MeshLights lights, Memory memory) {
        IdentityHashMap<float[], DeviceBuffer> shared = new IdentityHashMap<>();
        List<DeviceBuffer> rows = Stream.of(lights.brightness)
                .map(row -> shared.computeIfAbsent(row, memory::upload))
                .toList();
        return memory.upload(new LightStructs.MeshLights(
                memory.upload(DeviceBuffer.class, rows),
                memory.upload(lights.placements),
                memory.upload(lights.triangles),
                memory.upload(lights.byPower.cumulative()),
                lights.triangles.length,
                lights.inversePower));
    }

    private static LightStructs.PunctualLight describe(PunctualLights.Source source) {
        return new LightStructs.PunctualLight(
                source.position() == null,
                Objects.requireNonNullElse(source.position(), new Vector3f()),
                source.axis(),
                ShadedMeshUploader.vector(source.strength()),
                source.range(),
                source.coneScale(),
                source.coneOffset());
    }
}
