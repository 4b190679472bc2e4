package io.jbinder.aidl.internal.processor;

import javax.lang.model.element.Element;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.Elements;

/** What the stub, which lies in the package of its interface, can name. */
record Visibility(TypeElement service, Elements elements) {
    boolean ofType(Element type) {
        for (Element each = type; each instanceof TypeElement; each = each.getEnclosingElement()) {
            if (!ofMember(each, each)) {
                return false;
            }
        }
        return true;
    }

    /** A member that the owner declares or inherits. */
    boolean ofMember(Element member, Element owner) {
        return member.getModifiers().contains(Modifier.PUBLIC)
                || (!member.getModifiers().contains(Modifier.PRIVATE) && isNear(member) && isNear(owner));
    }

    private boolean isNear(Element element) {
        return elements.getPackageOf(element).equals(elements.getPackageOf(service));
    }
}
