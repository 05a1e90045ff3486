# Needs a secret `broker` (keys `key`, `token` and `ca.crt`) and a volume claim `source` in this namespace.
apiVersion: v1
kind: Namespace
metadata:
  name: portolan-broker
  labels:
    pod-security.kubernetes.io/enforce: restricted
---
apiVersion: v1
kind: Service
metadata:
  name: broker
  namespace: portolan-broker
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: portolan-broker }
  ports:
    - { name: status, port: 9464 }
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: broker
  namespace: portolan-broker
spec:
  # Change this together with the number after the slash in --shard.
  replicas: 3
  serviceName: broker
  podManagementPolicy: Parallel
  selector:
    matchLabels: { app.kubernetes.io/name: portolan-broker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: portolan-broker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        # Otherwise every start would open the state's files to the group.
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: broker
          image: portolan-broker:0.1.0
          args:
            - broker
            - /source
            - --aggregator=https://aggregator.portolan-aggregator.svc
            - --ca=/run/broker/ca.crt
            - --shard=$(POD_INDEX)/3
            - --listen=0.0.0.0:9464
          env:
            - { name: PORTOLAN_KEY_FILE, value: /run/broker/key }
            - { name: PORTOLAN_TOKEN_FILE, value: /run/broker/token }
            - { name: PORTOLAN_STATE, value: /var/lib/portolan/state }
            - name: POD_INDEX
              valueFrom:
                fieldRef:
                  fieldPath: metadata.labels['apps.kubernetes.io/pod-index']
          ports:
            - { name: status, containerPort: 9464 }
          livenessProbe:
            httpGet: { path: /healthz, port: status }
            initialDelaySeconds: 30
            periodSeconds: 30
            timeoutSeconds: 20
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: status }
            timeoutSeconds: 10
          resources:
            requests: { cpu: 250m, memory: 512Mi }
            limits: { cpu: '2', memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: source, mountPath: /source, readOnly: true }
            - { name: secrets, mountPath: /run/broker, readOnly: true }
            - { name: state, mountPath: /var/lib/portolan }
      volumes:
        - name: source
          persistentVolumeClaim: { claimName: source, readOnly: true }
        - name: secrets
          secret: { secretName: broker }
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 5Gi }
---
# A broker reaches the aggregator, and the cluster's DNS to find it. Only monitoring reaches a broker.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: broker
  namespace: portolan-broker
spec:
  podSelector: {}
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: monitoring }
      ports:
        - { protocol: TCP, port: 9464 }
  egress:
    # For an aggregator outside the cluster, put an ipBlock with its address, or your proxy's, here.
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: portolan-aggregator }
          podSelector:
            matchLabels: { app.kubernetes.io/name: portolan-aggregator }
      ports:
        - { protocol: TCP, port: 7420 }
    - to:
        - namespaceSelector:
            matchLabels: { kubernetes.io/metadata.name: kube-system }
          podSelector:
            matchLabels: { k8s-app: kube-dns }
      ports:
        - { protocol: UDP, port: 53 }
        - { protocol: TCP, port: 53 }
