import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.lang.ref.SoftReference;
import java.lang.ref.WeakReference;

/** Usage: Garden FILE N. Dumps a heap with N times each of a few shapes, and prints the bytes in use. */
public class Garden {
    static class Base {
        long payload;
        Object next;
    }

    static class Node extends Base {
        Object unused;
    }

    static Object kept;

    public static void main(String[] arguments) throws Exception {
        HotSpotDiagnosticMXBean dumper = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
        Runtime runtime = Runtime.getRuntime();
        for (int i = Integer.parseInt(arguments[1]); i > 0; i--) {
            Node node = new Node(); // live: two pointers, one nil
            node.next = kept;
            new Node().next = node; // garbage
            Object weak = new WeakReference<>(new int[5]); // garbage, then a live reference to it
            Object soft = new SoftReference<>(new byte[100]); // both live
            kept = new Object[] {node, weak, soft, null};
        }
        System.out.println(runtime.totalMemory() - runtime.freeMemory());
        dumper.dumpHeap(arguments[0], false);
    }
}
