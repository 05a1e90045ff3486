# Needs two secrets in this namespace: `database` (key `url`) and `tls`. docs/deploying.md shows how to make them.
apiVersion: v1
kind: Namespace
metadata:
  name: portolan-aggregator
  labels:
    pod-security.kubernetes.io/enforce: restricted
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: aggregator
  namespace: portolan-aggregator
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: portolan-aggregator }
  template:
    metadata:
      labels: { app.kubernetes.io/name: portolan-aggregator }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: aggregator
          image: portolan-aggregator:0.1.0
          args:
            - serve
            - --host=0.0.0.0
            - --tls-cert=/run/tls/tls.crt
            - --tls-key=/run/tls/tls.key
            - --metrics-port=9464
          env:
            - { name: PORTOLAN_DATABASE_URL_FILE, value: /run/database/url }
          ports:
            - { name: https, containerPort: 7420 }
            - { name: metrics, containerPort: 9464 }
          startupProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /healthz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: https, scheme: HTTPS }
            timeoutSeconds: 10
          resources:
            requests: { cpu: 250m, memory: 256Mi }
            limits: { memory: 2Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: database, mountPath: /run/database, readOnly: true }
            - { name: tls, mountPath: /run/tls, readOnly: true }
      volumes:
        - name: database
          secret: { secretName: database }
        - name: tls
          secret: { secretName: tls }
---
apiVersion: v1
kind: Service
metadata:
  name: aggregator
  namespace: portolan-aggregator
spec:
  selector: { app.kubernetes.io/name: portolan-aggregator }
  ports:
    - { name: https, port: 443, targetPort: https }
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: aggregator
  namespace: portolan-aggregator
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app.kubernetes.io/name: portolan-aggregator }
