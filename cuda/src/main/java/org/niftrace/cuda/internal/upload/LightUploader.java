package org.niftrace.cuda.internal.upload;

import it.unimi.dsi.fastutil.floats.FloatArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.niftrace.core.internal.ray.Distribution;
import org.niftrace.cuda.internal.driver.Memory;
import org.niftrace.cuda.internal.layout.DeviceBuffer;
import org.niftrace.cuda.internal.layout.LightStructs;
import org.niftrace.wavefront.internal.guiding.CellGrid;
import org.niftrace.wavefront.internal.guiding.FocalBox;
import org.niftrace.wavefront.internal.guiding.LightGuide;
import org.niftrace.wavefront.internal.light.EnvironmentLight;
import org.niftrace.wavefront.internal.light.Lamps;
import org.niftrace.wavefront.internal.light.LightTree;
import org.niftrace.wavefront.internal.light.Lights;
import org.niftrace.wavefront.internal.light.MeshLights;

/** Uploads a scene's lights, with the tables from which the CPU samples them. */
public final class LightUploader {
    private LightUploader() {}

    static DeviceBuffer uploadMap(@Nullable EnvironmentLight map, Memory memory) {
        return map == null ? DeviceBuffer.NULL : upload(map, memory);
    }

    static LightStructs.Lights upload(Lights lights, DeviceBuffer environment, DeviceBuffer backdrop, Memory memory) {
        return new LightStructs.Lights(
                ShadedMeshUploader.vector(lights.uniformRadiance),
                environment,
                backdrop,
                lights.meshes == null ? DeviceBuffer.NULL : upload(lights.meshes, memory),
                lights.lamps == null ? DeviceBuffer.NULL : upload(lights.lamps, memory),
                memory.upload(
                        LightStructs.Sun.class,
                        lights.suns.stream()
                                .map(sun -> new LightStructs.Sun(
                                        sun.direction(), sun.radiance(), sun.versine(), sun.seenByCamera()))
                                .toList()),
                lights.suns.size());
    }

    public static LightStructs.LightGuide upload(LightGuide guide, Memory memory) {
        CellGrid grid = guide.visibility().grid();
        return new LightStructs.LightGuide(
                new LightStructs.LightVisibility(
                        grid.corner(),
                        grid.cellsPerUnit(),
                        memory.upload(guide.visibility().shares())),
                upload(guide.portals(), memory),
                upload(guide.patches(), memory));
    }

    private static LightStructs.FocalBoxes upload(List<FocalBox> boxes, Memory memory) {
        List<LightStructs.FocalBox> described = boxes.stream()
                .map(box -> new LightStructs.FocalBox(
                        box.center(), box.longAxis(), box.middleAxis(), box.shortAxis(), box.intensity()))
                .toList();
        return new LightStructs.FocalBoxes(memory.upload(LightStructs.FocalBox.class, described), boxes.size());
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
                light.columnCount,
                light.turns));
    }

    private static DeviceBuffer upload(MeshLights lights, Memory memory) {
        return memory.upload(new LightStructs.MeshLights(
                upload(lights.tree, memory),
                memory.upload(lights.placements),
                memory.upload(lights.triangles),
                memory.upload(lights.sorted),
                memory.upload(lights.runStarts),
                memory.upload(lights.cumulative),
                memory.upload(lights.pdfLengths),
                memory.uploadInts(lights.triangles.length, light -> lights.backed.get(light) ? 1 : 0),
                lights.triangles.length,
                lights.runStarts.length - 1));
    }

    private static DeviceBuffer upload(Lamps lamps, Memory memory) {
        List<LightStructs.Lamp> described = lamps.all().stream()
                .map(lamp -> new LightStructs.Lamp(
                        lamp.position(),
                        lamp.axis(),
                        ShadedMeshUploader.vector(lamp.intensity()),
                        lamp.range(),
                        lamp.radius(),
                        lamp.coneScale(),
                        lamp.coneOffset()))
                .toList();
        return memory.upload(new LightStructs.Lamps(
                upload(lamps.tree(), memory), memory.upload(LightStructs.Lamp.class, described), lamps.haveSize()));
    }

    private static LightStructs.LightTree upload(LightTree tree, Memory memory) {
        List<LightStructs.LightNode> nodes = Stream.of(tree.nodes)
                .map(node -> new LightStructs.LightNode(
                        node.center(),
                        node.radius(),
                        node.share(),
                        node.axis(),
                        node.cosSpread(),
                        node.sinSpread(),
                        node.cosFalloff(),
                        node.twoSided(),
                        node.parent(),
                        node.child()))
                .toList();
        return new LightStructs.LightTree(
                memory.upload(LightStructs.LightNode.class, nodes), memory.upload(tree.nodeOfLeaf), tree.scale);
    }
}
